#include <cerrno>
#include <numeric>

#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "link/io/linux_descriptors.hpp"
#include "link/io/posix/line_settings.hpp"
#include "link/io/stream_fixture.hpp"
#include "support/pty.hpp"

namespace ptlink::test {
namespace {

class Serial : public StreamFixture {
 protected:
  Pty& pty() { return pty_; }

  std::unique_ptr<io::Stream> open_pty(const SerialSettings& settings = {}) {
    return open(pty_.path(), settings);
  }

  termios line() {
    termios settings{};
    EXPECT_EQ(tcgetattr(pty_.slave(), &settings), 0);
    return settings;
  }

  speed_t speed() {
    const termios settings = line();
    return cfgetospeed(&settings);
  }

 private:
  Pty pty_;
};

/// Root may open anything, so it steps down for a while.
class Unprivileged {
 public:
  Unprivileged() {
    constexpr uid_t nobody = 65534;
    EXPECT_EQ(seteuid(user_ == 0 ? nobody : user_), 0);
  }
  ~Unprivileged() { EXPECT_EQ(seteuid(user_), 0); }

 private:
  uid_t user_ = geteuid();
};

TEST_F(Serial, EveryByteValuePassesBothWaysWhateverWasSetBefore) {
  termios cooked = line();
  cooked.c_iflag = ICRNL | IXON | IXOFF | IXANY | ISTRIP | IGNPAR | PARMRK;
  cooked.c_oflag = OPOST | ONLCR;
  cooked.c_lflag = ICANON | ECHO | ISIG;
  cooked.c_cflag |= CRTSCTS | CSTOPB | PARODD | CMSPAR;
  cooked.c_cc[VMIN] = 0;
  ASSERT_EQ(tcsetattr(pty().slave(), TCSANOW, &cooked), 0);

  const auto stream = open_pty();
  EXPECT_EQ(line().c_cflag & (CRTSCTS | CSTOPB | PARODD | CMSPAR), 0U);
  EXPECT_EQ(line().c_iflag, tcflag_t{INPCK});

  std::string bytes(256, '\0');
  std::iota(bytes.begin(), bytes.end(), 0);
  pty().write(bytes);
  EXPECT_EQ(read(*stream, bytes.size()).bytes, bytes);
  write(*stream, bytes);
  EXPECT_EQ(pty().read_until('\xFF'), bytes);
}

TEST_F(Serial, EveryBaudRateReachesTheDriver) {
  const std::vector<std::pair<int, speed_t>> rates{
      {1200, B1200},   {2400, B2400},   {4800, B4800},   {9600, B9600},
      {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};
  for (const auto& [baud, code] : rates) {
    open_pty({.baud = baud});
    EXPECT_EQ(speed(), code) << baud;
  }
}

TEST_F(Serial, StopBitsAndHardwareFlowControlReachTheDriver) {
  open_pty({.stop_bits = 2, .flow = FlowControl::rts_cts});
  EXPECT_EQ(line().c_cflag & (CSTOPB | CRTSCTS), CSTOPB | CRTSCTS);
}

TEST_F(Serial, SizeAndParityAreAskedOfARealPort) {
  const auto format_of = [](const SerialSettings& settings) {
    return io::make_termios(settings).c_cflag & (CSIZE | PARENB | PARODD);
  };
  EXPECT_EQ(format_of({}), tcflag_t{CS8});
  EXPECT_EQ(format_of({.data_bits = 7, .parity = Parity::even}), tcflag_t{CS7 | PARENB});
  EXPECT_EQ(format_of({.parity = Parity::odd}), tcflag_t{CS8 | PARENB | PARODD});
}

TEST_F(Serial, APtyToleratesSizeAndParityEveryTime) {
  for (int round = 0; round < 3; ++round) {
    EXPECT_TRUE(open_pty({.data_bits = 7, .parity = Parity::even, .stop_bits = 2}));
  }
}

// Without the allowance that `open` makes for it, a pty is a driver that ignores settings.
TEST_F(Serial, ASettingThatDoesNotReadBackIsNamed) {
  EXPECT_THAT([&] { io::apply_line_settings(pty().slave(), "port", {.data_bits = 7}); },
              fails_with(Errc::setting_refused, "refused the number of data bits (9600 7N1"));
  EXPECT_THAT([&] { io::apply_line_settings(pty().slave(), "port", {.parity = Parity::even}); },
              fails_with(Errc::setting_refused, "refused the parity"));
}

TEST_F(Serial, XoffHoldsOutputWithoutBlockingUntilXon) {
  const auto stream = open_pty({.flow = FlowControl::xon_xoff});
  pty().write("\x13-");
  EXPECT_EQ(read(*stream, 1).bytes, "-");
  std::error_code error;
  EXPECT_EQ(stream->write_some("held\r", error), 0U);
  EXPECT_FALSE(error);

  pty().write("\x11+");
  EXPECT_EQ(read(*stream, 1).bytes, "+");
  write(*stream, "free\r");
  EXPECT_EQ(pty().read_until('\r'), "free\r");
}

TEST_F(Serial, AFullPortTakesNothingAndDoesNotBlock) {
  EXPECT_FALSE(write_until_full(*open_pty()));
}

TEST_F(Serial, InputFromBeforeTheOpenIsDropped) {
  pty().write("old");
  const auto stream = open_pty();
  pty().write("new");
  EXPECT_EQ(read(*stream, 3).bytes, "new");
}

TEST_F(Serial, AnIdleLineIsNotEndOfFileAndClosingEndsTheRead) {
  auto stream = open_pty();
  Received received;
  start_read(*stream, received);
  EXPECT_EQ(context().poll(), 0U);
  stream.reset();
  run();
  EXPECT_EQ(received.error, std::errc::operation_canceled);
}

TEST_F(Serial, ClosingAndReopeningKeepWhatThePeerHasYetToRead) {
  // More than the peer's own 4 KiB buffer holds, so that a flush would find some.
  const std::string bytes = std::string(6000, 'x') + '\r';
  write(*open_pty(), bytes);
  const auto next = open_pty();
  EXPECT_EQ(pty().read_until('\r'), bytes);
}

TEST_F(Serial, AnUnpluggedPortFailsAndReopensByPath) {
  const auto port = make_port(pty().path());
  const auto stream = port->open();
  Received received;
  start_read(*stream, received);
  pty().hang_up();
  run();
  EXPECT_EQ(received.error, std::errc::io_error);
  EXPECT_EQ(write_until_full(*stream), std::errc::io_error);
  EXPECT_EQ(stream->queued_output(), 0U);
  EXPECT_TRUE(open_in_background(*port).error);

  pty().replug();
  const Opened again = open_in_background(*port);
  ASSERT_TRUE(again.stream);
  write(*again.stream, "back\r");
  EXPECT_EQ(pty().read_until('\r'), "back\r");
}

TEST_F(Serial, ASecondOpenIsRefusedAndDisturbsNothing) {
  auto first = open_pty({.baud = 19200});
  pty().write("mine");
  EXPECT_THAT([&] { open_pty({.baud = 1200}); }, fails_with(Errc::port_in_use, "in use"));
  EXPECT_EQ(speed(), speed_t{B19200});
  EXPECT_EQ(read(*first, 4).bytes, "mine");

  first.reset();
  EXPECT_TRUE(open_pty());
}

TEST_F(Serial, LeavesNoExclusiveFlagBehind) {
  open_pty();
  int exclusive = -1;
  const int result = ioctl(pty().slave(), TIOCGEXCL, &exclusive);
  if (result != 0 && (errno == ENOSYS || errno == ENOTTY)) {
    GTEST_SKIP() << "this system, such as QEMU, cannot read the flag";
  }
  ASSERT_EQ(result, 0);
  EXPECT_EQ(exclusive, 0);
}

TEST_F(Serial, APortThatAnotherProgramMadeExclusiveIsInUse) {
  ASSERT_EQ(fchmod(pty().slave(), 0666), 0);
  ASSERT_EQ(ioctl(pty().slave(), TIOCEXCL), 0);
  const std::string device = std::filesystem::canonical(pty().path());
  const Unprivileged user;
  EXPECT_THAT([&] { open(device); }, fails_with(Errc::port_in_use, "in use"));
}

TEST_F(Serial, NoPermissionMentionsTheDialoutGroup) {
  ASSERT_EQ(fchmod(pty().slave(), 0), 0);
  const Unprivileged user;
  EXPECT_THAT([&] { open_pty(); }, fails_with(std::errc::permission_denied, "dialout"));
}

TEST_F(Serial, AChildProcessDoesNotInheritThePort) {
  open_pty();  // Asio opens descriptors of its own on first use.
  const int descriptor = next_descriptor();
  const auto stream = open_pty();
  ASSERT_EQ(isatty(descriptor), 1);
  EXPECT_TRUE(closes_on_exec(descriptor));
}

TEST_F(Serial, OtherKindsOfFileAreRefusedAndLeakNothing) {
  const TempDirectory directory;
  const std::string fifo = directory.path() / "fifo";
  ASSERT_EQ(mkfifo(fifo.c_str(), 0600), 0);
  open_pty();  // Asio opens descriptors of its own on first use.
  const int descriptor = next_descriptor();
  for (const std::string& path : {directory.path().string(), fifo, std::string{"/dev/null"}}) {
    EXPECT_THAT([&] { open(path); }, fails_with(Errc::not_a_serial_port, path));
  }
  EXPECT_EQ(next_descriptor(), descriptor);
}

}  // namespace
}  // namespace ptlink::test

// The real executable, on ptys and with signals.

#include <atomic>
#include <csignal>
#include <filesystem>
#include <thread>

#include <sys/ioctl.h>
#include <termios.h>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/child.hpp"
#include "cli/core/files.hpp"
#include "cli/terminal_fixture.hpp"
#include "support/eventually.hpp"
#include "support/pty.hpp"

namespace ptlink::test {
namespace {

using testing::HasSubstr;

TEST(Executable, WritesAndReadsThroughItsOwnSimulatorOnAPty) {
  const ScratchDirectory scratch;
  const std::string port = scratch.path("nt31");
  Child simulator{{"sim", "--pty", port}};
  ASSERT_EQ(simulator.next_line(), port);

  EXPECT_EQ(Child({"write", "string", "3", "Füllstand", "--port", port}).wait(), 0);
  Child reader{words("read string 3 --json"), "PTLINK_PORT=" + port};
  EXPECT_EQ(reader.next_line(), R"({"area":"string","first":3,"values":["Füllstand"]})");
  EXPECT_EQ(reader.wait(), 0);
  EXPECT_EQ(Child({"read", "word", "10000", "--port", port}).wait(), 2);

  simulator.signal(SIGTERM);
  EXPECT_EQ(simulator.wait(), 0);
  EXPECT_THAT(scratch.names(), testing::IsEmpty());
  EXPECT_EQ(Child({"ping", "--port", port}).wait(), 3);
}

TEST(Executable, WatchFlushesEachLineAndEndsOnCtrlCOrAClosedPipe) {
  for (const bool by_signal : {true, false}) {
    Bench bench;
    Child watcher{bench.arguments("watch --json --trace --heartbeat 20")};
    ASSERT_NE(watcher.line_with("< \\ePT00"), "");
    bench.call(&sim::Terminal::touch, 102, 0);
    EXPECT_EQ(watcher.line_with("event"), R"({"event":"touch","word":102,"value":1,"changed":1})");
    if (by_signal) {
      watcher.signal(SIGINT);
    } else {
      watcher.close_output();
      bench.call(&sim::Terminal::release, 102, 0);
    }
    EXPECT_EQ(watcher.wait(), 0);
  }
}

TEST(Executable, CtrlCInALongWriteSendsWholeFramesAndSaysWhatIsConfirmed) {
  const ScratchDirectory scratch;
  const std::string port = scratch.path("nt31");
  const Child simulator{{"sim", "--pty", port, "--pace", "38400"}};
  ASSERT_EQ(simulator.next_line(), port);

  Child writer{Arguments{"--port", port} + words("--timeout 30000 --trace write word 0") +
               Arguments(10'000, "0xABCD")};
  ASSERT_NE(writer.line_with("> \\eWM10100"), "");
  writer.signal(SIGINT);
  EXPECT_THAT(writer.line_with("Confirmed"), HasSubstr("Confirmed: words 0-"));
  EXPECT_EQ(writer.wait(), 130);

  // Half a frame would have drawn an error from the terminal.
  Child reader{Arguments{"--port", port} + words("--timeout 30000 --trace read word 100")};
  EXPECT_EQ(reader.line_with("\\eER"), "");
  EXPECT_EQ(reader.wait(), 0);
}

TEST(Executable, EverySignalToEndLetsAGatewaySendTheWholeFrame) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    sim::Terminal terminal;
    sim::Server gateway{terminal,
                        {.transport = sim::Transport::tcp,
                         .line = {.paced = true},
                         .gateway = {.drops_output = true}}};
    Child writer{Arguments{"--port", gateway.port()} +
                 words("--timeout 30000 --trace write word 0") + Arguments(1000, "0xABCD")};
    ASSERT_NE(writer.line_with("> \\eWM10000"), "");
    writer.signal(signal);
    EXPECT_EQ(writer.wait(), 130) << signal;
    EXPECT_EQ(gateway.act([&] { return terminal.word(49); }), 0xABCD);
    EXPECT_EQ(gateway.act([&] { return terminal.deadline(); }), std::nullopt) << "half a frame";
  }
}

// Plays a terminal that understands only one baud rate.
void answer_only_at(Pty& pty, speed_t speed, const std::atomic<bool>& done) {
  sim::Terminal terminal;
  while (!done) {
    const std::string frame = pty.read_until('\r', std::chrono::milliseconds{10});
    termios line{};
    if (::tcgetattr(pty.slave(), &line) == 0 && ::cfgetospeed(&line) == speed) {
      terminal.receive(frame, std::chrono::steady_clock::now());
    }
    for (const sim::Output& output : terminal.take_output()) {
      pty.write(output.bytes);
    }
  }
}

TEST(DoctorScan, WarnsAndFindsTheBaudRate) {
  Pty pty;
  std::atomic<bool> done = false;
  std::thread terminal{answer_only_at, std::ref(pty), B19200, std::cref(done)};
  const ToolResult result = run_ptlink(Arguments{"--port", pty.path()} +
                                       words("doctor --scan --timeout 200 --retries 0"));
  done = true;
  terminal.join();
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err, HasSubstr("Warning"));
  EXPECT_THAT(result.out, HasSubstr("Give '--baud 19200 --format "));
}

TEST(PosixFiles, ReplacingKeepsLinksAndPermissions) {
  namespace fs = std::filesystem;
  const ScratchDirectory scratch;
  const fs::perms secret = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(scratch.write("file", "old"), secret);
  fs::create_symlink("file", scratch.path("link"));
  cli::replace_file(scratch.path("link"), "new");
  EXPECT_EQ(scratch.read("file"), "new");
  EXPECT_TRUE(fs::is_symlink(scratch.path("link")));
  EXPECT_EQ(fs::status(scratch.path("file")).permissions(), secret);
}

TEST(PosixFiles, AnEndlessOneIsRefused) {
  EXPECT_THAT(run_ptlink(words("load /dev/zero --dry-run")), fails(2, "larger than the limit"));
}

TEST(Executable, WaitsForAPipeThatIsNotBlocking) {
  Bench bench;
  std::array<int, 2> ends{};
  ASSERT_EQ(::pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK), 0);
  Child load{bench.arguments("load -"), "LANG=C", PTLINK_TOOL_PATH, ends[0]};
  // Each byte goes in only once the pipe has run dry.
  for (const char byte : std::string{"area,address,value\nword,11,1234\n"}) {
    ASSERT_EQ(::write(ends[1], &byte, 1), 1);
    ASSERT_TRUE(eventually([&ends] {
      int unread = 0;
      return ::ioctl(ends[0], FIONREAD, &unread) == 0 && unread == 0;
    }));
  }
  ::close(ends[0]);
  ::close(ends[1]);
  EXPECT_EQ(load.wait(), 0);
  EXPECT_EQ(bench.call(&sim::Terminal::word, 11), 1234);
}

TEST(Executable, DoesNotTakeAnErrorForTheEndOfItsInput) {
  const int directory = ::open("/", O_RDONLY | O_CLOEXEC);
  Child load{words("load - --dry-run"), "LANG=C", PTLINK_TOOL_PATH, directory};
  ::close(directory);
  EXPECT_THAT(load.next_line(), HasSubstr("cannot read standard input"));
  EXPECT_EQ(load.wait(), 2);
}

TEST(Executable, StopsWatchingOnceNobodyReads) {
  Bench bench;
  Child watch{bench.arguments("watch")};
  ASSERT_TRUE(eventually([&] { return !bench.sent().empty(); }));
  watch.close_output();
  EXPECT_EQ(watch.wait(), 0);
  EXPECT_EQ(bench.run("ping").status, 0);
}

}  // namespace
}  // namespace ptlink::test

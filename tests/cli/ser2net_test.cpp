// The tool behind the real ser2net, on loopback, with a simulated terminal on its pty.

#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "cli/child.hpp"
#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

using sim::Terminal;
using testing::AllOf;
using testing::HasSubstr;

int free_port() {
  asio::io_context context;
  return asio::ip::tcp::acceptor{context, {asio::ip::address_v4::loopback(), 0}}
      .local_endpoint()
      .port();
}

class Ser2net : public testing::Test {
 protected:
  // Returns once it listens. The banner is the one that Debian configures.
  void start(std::string_view accepter, bool kicks) {
    const int port = free_port();
    port_ = fmt::format("tcp://127.0.0.1:{}", port);
    const std::string config = fmt::format(R"(connection: &terminal
  accepter: {},127.0.0.1,{}
  connector: serialdev(nouucplock),{},9600n81,local
  options:
    banner: \r\nser2net port \p device \d [\B] (Debian GNU/Linux)\r\n\r\n
    kickolduser: {}
)",
                                           accepter, port, bench.server().port(), kicks);
    ser2net_.emplace(Arguments{"-n", "-d", "-c", scratch.write("ser2net.yaml", config), "-P",
                               scratch.path("pid")},
                     "LANG=C", PTLINK_SER2NET_PATH);
    await_service();
  }

  // It takes a moment to start, and to notice that a client has left.
  void await_service() {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes{1};
    while (run_ptlink(arguments("ping")).status != 0) {
      ASSERT_LT(std::chrono::steady_clock::now(), deadline);
    }
  }

  [[nodiscard]] Arguments arguments(std::string_view command_line) const {
    return Arguments{"--port", port_, "--timeout", "30000"} + words(command_line);
  }

  // Runs the tool until the gateway does not turn it away.
  ToolResult run(std::string_view command_line, const Arguments& more = {}) {
    ToolResult result;
    for (int tries = 0; tries < 1000; ++tries) {
      result = run_ptlink(arguments(command_line) + more);
      if ((result.out + result.err).find("link lost") == std::string::npos) {
        break;
      }
    }
    return result;
  }

  ScratchDirectory scratch;
  Bench bench{{.numeral_count = 20, .string_count = 30, .bit_count = 9}};

 private:
  std::string port_;
  std::optional<Child> ser2net_;
};

TEST_F(Ser2net, WithItsBannerPassesTheDoctorAndCarriesEveryByte) {
  start("tcp", true);
  const ToolResult doctor = run("doctor");
  EXPECT_EQ(doctor.status, 0) << doctor;
  EXPECT_EQ(run("write string 0", {"Haÿ les"}).status, 0);
  EXPECT_EQ(bench.call(&Terminal::string, 0), "Haÿ les");
}

TEST_F(Ser2net, InTelnetModeIsNamedAndChangesNoText) {
  start("telnet,tcp", true);
  EXPECT_THAT(run("write string 0 --no-checksum", {"Haÿ les"}), fails(3, "Telnet"));
  EXPECT_EQ(bench.call(&Terminal::string, 0), "");
  bench.call(&Terminal::set_string, 0, "Haÿ les");
  EXPECT_THAT(run("read string 0").out, HasSubstr("Haÿ les"));
  EXPECT_THAT(run("doctor").out, AllOf(HasSubstr("speaks Telnet"), HasSubstr("ok    line")));
}

TEST_F(Ser2net, ThatIsInUseIsQuoted) {
  start("tcp", false);
  RunningTool watcher{arguments("watch --trace")};
  watcher.wait_for_error("< \\eRM");
  EXPECT_THAT(run_ptlink(arguments("ping")), fails(3, "said \"Port already in use\""));
}

}  // namespace
}  // namespace ptlink::test

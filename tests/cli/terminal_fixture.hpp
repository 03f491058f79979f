#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <gmock/gmock.h>

#include <ptlink/protocol/text.hpp>
#include <ptlink/sim/server.hpp>
#include <ptlink/sim/terminal.hpp>

#include "cli/tool_fixture.hpp"

namespace ptlink::test {

/// A simulated terminal for the tool to talk to, which records what it is sent.
class Bench {
 public:
  /// With a `gateway`, it is served on TCP.
  explicit Bench(const sim::TerminalOptions& options = {},
                 const std::optional<sim::GatewayOptions>& gateway = {})
      : terminal_{options},
        server_{terminal_,
                {.transport = gateway ? sim::Transport::tcp : sim::Transport::automatic,
                 .line = {.observer =
                              [this](const sim::Passage& passage) {
                                record(passage);
                              }},
                 .gateway = gateway.value_or(sim::GatewayOptions{})}} {}

  /// Runs the tool on this terminal's port. `more` follows the command line, unsplit.
  ToolResult run(std::string_view command_line, const Arguments& more = {},
                 std::string_view input = {}) const {
    return run_ptlink(arguments(command_line) + more, input);
  }

  /// The timeout is long, so that a loaded machine causes no retries.
  [[nodiscard]] Arguments arguments(std::string_view command_line) const {
    return Arguments{"--port", server_.port(), "--timeout", "30000"} + words(command_line);
  }

  /// Calls a member of the terminal, or a function that takes it.
  template <typename Member, typename... Values>
  auto call(Member member, Values... values) {
    return server_.act([&] { return std::invoke(member, terminal_, values...); });
  }

  sim::Server& server() { return server_; }

  /// All that the host has sent, as `escape_bytes` shows it.
  std::string sent() {
    const std::scoped_lock lock{mutex_};
    return escape_bytes(sent_);
  }

 private:
  void record(const sim::Passage& passage) {
    const std::scoped_lock lock{mutex_};
    if (passage.direction == sim::Direction::to_device) {
      sent_ += passage.sent;
    }
  }

  std::mutex mutex_;
  std::string sent_;
  sim::Terminal terminal_;
  sim::Server server_;
};

/// Success, with exactly `out` on standard output and nothing on standard error.
inline ToolResult prints(std::string out) {
  return {.status = 0, .out = std::move(out)};
}

/// That status, nothing on standard output, and `cause` on standard error.
inline testing::Matcher<ToolResult> fails(int status, const std::string& cause) {
  return testing::AllOf(testing::Field("status", &ToolResult::status, status),
                        testing::Field("out", &ToolResult::out, ""),
                        testing::Field("err", &ToolResult::err, testing::HasSubstr(cause)));
}

}  // namespace ptlink::test

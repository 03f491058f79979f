#pragma once

#include <chrono>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "session/memory_link_session.hpp"
#include "support/frames.hpp"

namespace ptlink::session {

/// Plays the terminal and the clock by hand. Frames are given without ESC, checksum and CR.
class Script : public testing::Test {
 protected:
  using Result = Outcome<MemoryLinkSession::Reply>;
  using Words = std::vector<std::uint16_t>;

  Script() { restart({}); }

  /// A new session, whose fences read words 5000, 5001 and so on.
  void restart(const Options& options) {
    session_.emplace(options, 5000);
    session_->opened(now_);
  }

  /// A new session that has had its first fence answered.
  void connect(const Options& options = {}) {
    restart(options);
    const Ticket ticket = submit(Ping{});
    answer_fence();
    expect_sent({"PT1"});
    reply("PT00");
    EXPECT_FALSE(result(ticket).error);
  }

  MemoryLinkSession& session() { return *session_; }
  [[nodiscard]] TimePoint now() const { return now_; }

  Ticket submit(AnyCommand command) {
    const Ticket ticket{++last_ticket_};
    session_->submit(ticket, std::move(command), now_);
    return ticket;
  }

  void receive(std::string_view bytes) { session_->received(bytes, now_); }
  void reply(std::string_view body) { receive(test::summed(body)); }

  void wait(Duration time) {
    now_ += time;
    session_->tick(now_);
  }
  void wait_for_deadline() { wait(session_->deadline().value() - now_); }

  void lose_port() { session_->closed({Errc::link_lost, "link lost"}, now_); }

  std::string take_output() { return std::exchange(session_->line().output(), {}); }

  void expect_sent(const std::vector<std::string>& bodies) {
    EXPECT_EQ(escape_bytes(take_output()), escape_bytes(frames(bodies)));
  }

  /// Expects `bodies` and then a fence, and returns the reply to that fence.
  std::string expect_fence(std::vector<std::string> bodies = {}) {
    const std::uint64_t address = 4999 + session_->line().counters().fences;
    bodies.push_back(fmt::format("RM9{}", address));
    expect_sent(bodies);
    return fmt::format("RM{}010", address);
  }
  void answer_fence(std::vector<std::string> bodies = {}) {
    reply(expect_fence(std::move(bodies)));
  }

  /// Answers the fence after damage, then `RR` with `repeat`, then the fence behind that.
  void recover(std::string_view repeat = "ER06") {
    answer_fence();
    const std::string fence = expect_fence({"RR1"});
    reply(repeat);
    reply(fence);
  }

  bool pending(Ticket ticket) {
    while (auto finished = session_->take_finished()) {
      EXPECT_TRUE(results_.emplace(finished->ticket, std::move(finished->outcome)).second);
    }
    return !results_.contains(ticket);
  }

  Result result(Ticket ticket) {
    EXPECT_FALSE(pending(ticket));
    return results_.at(ticket);
  }

  template <typename Value>
  Value value(Ticket ticket) {
    const Result outcome = result(ticket);
    EXPECT_FALSE(outcome.error) << outcome.error->what();
    return std::get<Value>(outcome.value);
  }

  std::vector<Event> take_events() {
    std::vector<Event> events;
    while (auto event = session_->take_event()) {
      events.push_back(std::move(*event));
    }
    return events;
  }

  static std::string frames(const std::vector<std::string>& bodies) {
    std::string bytes;
    for (const std::string& body : bodies) {
      bytes += test::summed(body);
    }
    return bytes;
  }

  /// `count` times `item`, with commas between.
  static std::string list(int count, const std::string& item) {
    std::string items = item;
    for (int index = 1; index < count; ++index) {
      items += "," + item;
    }
    return items;
  }

 private:
  TimePoint now_ = TimePoint{} + std::chrono::hours{1};
  std::optional<MemoryLinkSession> session_;
  std::uint64_t last_ticket_ = 0;
  std::map<Ticket, Result> results_;
};

}  // namespace ptlink::session

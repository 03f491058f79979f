#pragma once

#include <chrono>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "memory_link/session/memory_link_session.hpp"
#include "support/frames.hpp"

namespace ptlink::session {

inline const std::string press_frame = "ST010230130001";
inline const Event press = TouchEvent{.word = 102, .value = 0x3013, .changed = 1};
inline const std::string entry_frame = "SN0142000000F0";
inline const Event entry = NumeralEvent{.entry = 142, .value = {240}};
inline const Event lost = EventsLost{};
inline const Event down = LinkEvent{.up = false};
inline const Event up = LinkEvent{.up = true};
using List = std::vector<Event>;

inline const Options response_on{.response = ResponseSwitch::on};
inline const Options response_off{.response = ResponseSwitch::off};
inline const WriteWords overwrite{.first = 10, .values = {0x1234}};
inline const std::string overwrite_frame = "WM900101234";
inline const WriteWords toggle{.first = 10, .values = {0x1234}, .op = WordOp::bit_xor};
inline const std::string toggle_frame = "WM70010011234";

/// The frame of `body` with one byte damaged.
inline std::string spoiled(const std::string& body) {
  std::string frame = test::summed(body);
  frame[8] = '?';
  return frame;
}

/// Plays the terminal and the clock by hand. Frames are given without ESC, checksum and CR.
class Script : public testing::Test {
 protected:
  using Result = Outcome<MemoryLinkSession::Reply>;
  using Words = std::vector<std::uint16_t>;

  Script() { restart({}); }

  /// A new session, whose fences read words 8000, 8001 and so on; on an NS, from 0x7B40.
  void restart(const Options& options) {
    session_.emplace(options, 8000);
    is_ns_ = options.model == Model::ns;
    session_->line().set_remote(behind_gateway);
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
    const std::uint64_t earlier = session_->line().counters().fences - 1;
    const std::string address =
        is_ns_ ? fmt::format("{:X}", 0x7B40 + earlier) : std::to_string(8000 + earlier);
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

  bool behind_gateway = false;  ///< For the next `restart`.

 private:
  TimePoint now_ = TimePoint{} + std::chrono::hours{1};
  std::optional<MemoryLinkSession> session_;
  bool is_ns_ = false;
  std::uint64_t last_ticket_ = 0;
  std::map<Ticket, Result> results_;
};

}  // namespace ptlink::session

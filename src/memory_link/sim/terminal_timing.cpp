#include "memory_link/sim/terminal_timing.hpp"

#include <algorithm>
#include <iterator>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

namespace ptlink::sim {
namespace {

// A host that floods a slow terminal must not fill the memory.
constexpr std::size_t max_buffered_requests = 256;
constexpr std::size_t max_held_frames = 4096;

std::chrono::milliseconds checked_time(std::string_view name, std::chrono::milliseconds time) {
  if (time.count() < 0 || time > std::chrono::days{1}) {
    throw Error{Errc::invalid_argument, fmt::format("{} must be from zero to a day", name)};
  }
  return time;
}

bool is_answer(const Output& output) {
  return output.kind != Output::Kind::notification;
}

}  // namespace

TerminalTiming::TerminalTiming(const TerminalOptions& options)
    : answer_time_{checked_time("answer_time", options.answer_time)},
      jitter_{checked_time("jitter", options.jitter)},
      redraw_time_{checked_time("redraw_time", options.redraw_time)},
      restart_time_{checked_time("restart_time", options.restart_time)},
      redraw_drops_requests_{options.redraw_drops_requests},
      dice_{options.seed} {}

void TerminalTiming::advance(Time now) {
  now_ = std::max(now_, now);
}

std::optional<Time> TerminalTiming::deadline() const {
  if (answering()) {
    return answered_at_;
  }
  if (redrawing()) {
    return redrawn_at_;
  }
  return restarting() ? std::optional{restarted_at_} : std::nullopt;
}

void TerminalTiming::arrive(const wire::Piece& piece) {
  const bool dropped = redrawing() && redraw_drops_requests_;
  if (!dropped && requests_.size() < max_buffered_requests) {
    requests_.push_back({.kind = piece.kind, .bytes = std::string{piece.bytes}});
  }
}

std::optional<TerminalTiming::Request> TerminalTiming::take_request() {
  if (requests_.empty() || answering() || redrawing()) {
    return std::nullopt;
  }
  Request request = std::move(requests_.front());
  requests_.pop_front();
  answered_at_ = now_ + answer_time_ + std::chrono::milliseconds{dice_.below(jitter_.count() + 1)};
  owes_answer_ = answering();
  return request;
}

void TerminalTiming::hold(Output output) {
  if (!restarting() && held_.size() < max_held_frames) {
    held_.push_back(std::move(output));
  }
}

std::vector<Output> TerminalTiming::take_output() {
  if (answering()) {
    return {};
  }
  const bool answers = std::exchange(owes_answer_, false);
  if (!redrawing()) {
    return std::exchange(held_, {});
  }
  // The answer to the request in hand is the last thing to leave before the stall.
  std::vector<Output> answer;
  if (answers) {
    std::ranges::copy_if(held_, std::back_inserter(answer), is_answer);
    std::erase_if(held_, is_answer);
  }
  return answer;
}

void TerminalTiming::redraw() {
  redrawn_at_ = std::max(now_, answered_at_) + redraw_time_;
}

void TerminalTiming::restart() {
  requests_.clear();
  held_.clear();
  owes_answer_ = false;
  answered_at_ = now_;
  redrawn_at_ = now_;
  restarted_at_ = now_ + restart_time_;
}

}  // namespace ptlink::sim

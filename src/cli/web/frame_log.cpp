#include "cli/web/frame_log.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include <ptlink/protocol/text.hpp>

namespace ptlink::cli {

void FrameLog::add(const sim::Passage& passage) {
  if (passage.direction == sim::Direction::to_host) {
    record({std::string{passage.sent}, std::string{passage.delivered}, passage.fault},
           Sender::device, passage.time);
    return;
  }
  from_host_.sent += passage.sent;
  from_host_.delivered += passage.delivered;
  if (passage.fault) {
    from_host_.fault = passage.fault;
  }
  if (from_host_.sent.ends_with('\r') || from_host_.sent.size() >= max_explained_size) {
    record(std::exchange(from_host_, {}), Sender::host, passage.time);
  }
}

std::vector<Json> FrameLog::after(std::uint64_t seen) const {
  const std::uint64_t fresh = std::min<std::uint64_t>(count_ - seen, rows_.size());
  return {rows_.end() - static_cast<std::ptrdiff_t>(fresh), rows_.end()};
}

// The bytes are those that arrive, if any do, and the meaning is that of the bytes sent.
void FrameLog::record(const Transit& frame, Sender sender, sim::Time time) {
  Explanation explanation{.sound = false, .meaning = "noise"};
  if (const std::size_t start = frame.sent.rfind('\x1B'); start != std::string::npos) {
    const std::string_view bytes = std::string_view{frame.sent}.substr(start, max_explained_size);
    explanation = explainer_(bytes, sender).value_or(explanation);
  }
  std::string trouble;
  if (frame.delivered.empty()) {
    trouble = "lost";
  } else if (frame.fault) {
    trouble = frame.delivered == frame.sent ? to_string(*frame.fault) : "damaged";
  }

  const auto since_start = std::chrono::duration_cast<std::chrono::milliseconds>(time - start_);
  rows_.push_back(
      Json::object({{"ms", since_start.count()},
                    {"from", sender == Sender::host ? "host" : "panel"},
                    {"bytes", escape_bytes(frame.delivered.empty() ? frame.sent : frame.delivered)},
                    {"meaning", explanation.meaning},
                    {"sound", explanation.sound},
                    {"trouble", trouble}}));
  ++count_;
  if (rows_.size() > capacity) {
    rows_.pop_front();
  }
}

}  // namespace ptlink::cli

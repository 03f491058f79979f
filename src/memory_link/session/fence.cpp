#include "memory_link/session/fence.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "memory_link/codec/model_traits.hpp"

namespace ptlink::session {
namespace {

using std::chrono::milliseconds;

constexpr std::array busy_pauses{milliseconds{0}, milliseconds{50}, milliseconds{200},
                                 milliseconds{800}};
constexpr int trial_growth = 8;
constexpr int longest_trial = 4096;

}  // namespace

Fence::Fence(Model model, std::uint32_t seed)
    : first_{traits_of(model).wire.first_fence},
      end_{readable_count(model, Area::word)},
      next_{first_ + static_cast<int>(seed % static_cast<std::uint32_t>(end_ - first_))} {}

void Fence::avoid(const wire::Request& request) {
  const auto* read = std::get_if<wire::Read>(&request);
  if (read != nullptr && read->area == Area::word) {
    avoided_ = *read;
  }
}

wire::Read Fence::raise() {
  const int avoided_end = avoided_.first + avoided_.count;
  if (next_ >= avoided_.first && next_ < avoided_end) {
    next_ = wrapped(avoided_end);
  }
  awaited_ = std::exchange(next_, wrapped(next_ + 1));
  return {.first = *awaited_};
}

bool Fence::is_answered_by(const wire::Message& message) const {
  const auto* data = std::get_if<wire::Data>(&message);
  return data != nullptr && data->area == Area::word && data->first == awaited_ &&
         data->values.size() == 1;
}

Duration BusyPause::length() const {
  return busy_pauses.at(level_);
}

void BusyPause::timed_out(bool explained) {
  state_ = state_ == State::trailing && !explained ? State::dropped : State::idle;
}

bool BusyPause::answered() {
  const State state = std::exchange(state_, State::idle);
  if (state == State::trailing) {
    passed();
  }
  if (state != State::dropped || level_ + 1 == busy_pauses.size()) {
    return false;
  }
  ++level_;
  passed_ = 0;
  trial_ = std::exchange(just_shrunk_, false) ? std::min(trial_ * trial_growth, longest_trial)
                                              : first_trial;
  return true;
}

void BusyPause::passed() {
  if (std::exchange(just_shrunk_, false)) {
    trial_ = first_trial;
  }
  if (level_ > 0 && ++passed_ == trial_) {
    --level_;
    passed_ = 0;
    just_shrunk_ = true;
  }
}

}  // namespace ptlink::session

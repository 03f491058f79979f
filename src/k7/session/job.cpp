#include "k7/session/job.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "k7/codec/commands.hpp"
#include "k7/codec/planned_request.hpp"

namespace ptlink::k7 {

StationJob::StationJob(AnyCommand command, const Options& options)
    : command_{std::move(command)}, station_{station_of(command_)} {
  check(command_, options);
  part_ = next_request(command_, 0);
}

bool StationJob::is_write() const {
  return k7::is_write(command_);
}

bool StationJob::done() const {
  return items_done_ == item_count(command_);
}

std::optional<int> StationJob::monitor() const {
  const auto* monitor = std::get_if<Monitor>(&command_);
  return monitor != nullptr ? std::optional{monitor->number + parts_done_} : std::nullopt;
}

void StationJob::complete_part(const Values& values) {
  values_.insert(values_.end(), values.begin(), values.end());
  items_done_ += part_.items;
  ++parts_done_;
  tries_ = {};
  if (!done()) {
    part_ = next_request(command_, items_done_);
  }
}

StationJob::Outcome StationJob::succeed() {
  if (is_write()) {
    return {.value = Written{.confirmed = items_done_}};
  }
  if (std::holds_alternative<ReadStatus>(command_)) {
    Status::Bytes bytes{};
    std::ranges::transform(values_, bytes.begin(),
                           [](std::uint16_t value) { return static_cast<std::uint8_t>(value); });
    return {.value = decode_status(bytes)};
  }
  return {.value = std::move(values_)};
}

StationJob::Outcome StationJob::fail(const Error& cause) const {
  const int confirmed = is_write() ? items_done_ : 0;
  std::string message = fmt::format("{}: {}", describe(command_), cause.what());
  if (const int total = item_count(command_); has_effect_ && total > 1) {
    message += fmt::format(" ({} of {} confirmed)", confirmed, total);
  }
  return {.error = Error{cause.code(), message, confirmed},
          .value = Written{.confirmed = confirmed}};
}

}  // namespace ptlink::k7

#include <utility>

#include <ptlink/sim/device.hpp>

namespace ptlink::sim {

std::vector<Output> Device::take_output() {
  output_size_ = 0;
  return std::exchange(output_, {});
}

void Device::send(std::string_view frame, Output::Kind kind) {
  if (output_size_ + frame.size() <= max_output) {
    output_size_ += frame.size();
    output_.push_back({.bytes = std::string{frame}, .kind = kind});
  }
}

}  // namespace ptlink::sim

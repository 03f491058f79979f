#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <ptlink/protocol/frame.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/protocol/text.hpp>

#include "memory_link/codec/model_traits.hpp"

namespace ptlink::wire {

/// Appends the fields of one frame. The caller has checked that they fit.
class FrameWriter {
 public:
  /// Starts `frame` with ESC.
  FrameWriter(Frame& frame, Model model);

  void character(char character) { frame_.buffer.at(frame_.size++) = character; }
  void text(std::string_view bytes, StringCoding coding = StringCoding::raw);
  void decimal(int number, std::size_t width);
  void hex(std::uint32_t value, std::size_t min_width);

  void address(int first);
  void count(std::size_t items);
  /// Hex values with commas between them.
  void list(std::span<const std::uint32_t> values, std::size_t min_width);
  /// A string of bits is filled up to a multiple of `unit`.
  void bits(const Values& bits, std::size_t unit);

  void checksum();
  /// Throws `Error` if the model has no such frame.
  void end();

 private:
  void bit_groups(const Values& bits);
  void bit_string(const Values& bits, std::size_t unit);

  Frame& frame_;
  const ModelTraits& traits_;
};

/// Throws `Error` unless one frame can carry `values` for `area`.
void check_values(Area area, const Values& values);

}  // namespace ptlink::wire

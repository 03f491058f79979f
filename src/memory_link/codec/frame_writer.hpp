#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <ptlink/protocol/frame.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/protocol/text.hpp>

namespace ptlink::wire {

/// Appends the fields of one frame. The caller has checked that they fit.
class FrameWriter {
 public:
  /// Starts `frame` with ESC.
  explicit FrameWriter(Frame& frame);

  void character(char character) { frame_.buffer.at(frame_.size++) = character; }
  void text(std::string_view bytes, StringCoding coding = StringCoding::raw);
  void decimal(int number, std::size_t width);
  void hex(std::uint32_t value, std::size_t min_width);

  void address(int first);
  void count(std::size_t items);
  /// Hex values with commas between them.
  void list(std::span<const std::uint32_t> values, std::size_t min_width);
  void bits(const Values& bits);

  void checksum();
  void end();

 private:
  Frame& frame_;
};

/// Throws `Error` unless one frame can carry `values` for `area`.
void check_values(Area area, const Values& values);

}  // namespace ptlink::wire

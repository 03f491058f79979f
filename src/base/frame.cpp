#include <algorithm>
#include <utility>

#include <ptlink/protocol/frame.hpp>

#include "base/ascii.hpp"

namespace ptlink::wire {
namespace {

constexpr std::array fillers{'\n', ascii::xon, ascii::xoff};

void skip_fillers(std::string_view& input) {
  const std::size_t start = input.find_first_not_of({fillers.data(), fillers.size()});
  input.remove_prefix(std::min(start, input.size()));
}

}  // namespace

std::optional<Piece> FrameReader::next(std::string_view& input) {
  if (!busy()) {
    skip_fillers(input);
  }
  if (input.empty()) {
    return std::nullopt;
  }

  // Take up to the end of the buffer, the next CR or the next ESC that is not our own start.
  std::string_view taken = input.substr(0, max_frame_size - held_.size);
  if (const std::size_t end = taken.find(ascii::cr); end != std::string_view::npos) {
    taken = taken.substr(0, end + 1);
  }
  const std::size_t restart = taken.find(ascii::esc, busy() ? 0 : 1);
  taken = taken.substr(0, restart);

  std::ranges::copy(taken, held_.buffer.data() + held_.size);
  held_.size += taken.size();
  input.remove_prefix(taken.size());

  const bool complete = restart != std::string_view::npos || taken.ends_with(ascii::cr) ||
                        held_.size == max_frame_size;
  return complete ? flush() : std::nullopt;
}

std::optional<Piece> FrameReader::flush() {
  if (!busy()) {
    return std::nullopt;
  }
  const std::string_view bytes{held_.buffer.data(), std::exchange(held_.size, 0)};
  if (!bytes.starts_with(ascii::esc)) {
    return Piece{.kind = Piece::Kind::noise, .bytes = bytes};
  }
  return Piece{.kind = bytes.ends_with(ascii::cr) ? Piece::Kind::frame : Piece::Kind::fragment,
               .bytes = bytes};
}

}  // namespace ptlink::wire

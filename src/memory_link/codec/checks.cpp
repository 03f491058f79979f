#include "memory_link/codec/checks.hpp"

#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "base/ascii.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink {
namespace {

int size_of(Model model, Area area, Access access) {
  return access == Access::read ? readable_count(model, area) : writable_count(model, area);
}

}  // namespace

void require_function(bool present, Model model, std::string_view function) {
  if (!present) {
    throw Error{Errc::not_supported, fmt::format("the {} has no {}", to_string(model), function)};
  }
}

bool in_range(Model model, Area area, Access access, std::int64_t first,
              std::int64_t count) noexcept {
  return first >= 0 && count >= 1 && first + count <= size_of(model, area, access);
}

void check_range(Model model, Area area, Access access, std::int64_t first, std::int64_t count) {
  if (readable_count(model, area) == 0) {
    require_function(false, model, fmt::format("{} table", to_string(area)));
  }
  if (count < 1) {
    throw Error{Errc::out_of_range, "the range is empty, or ends before it starts"};
  }
  if (!in_range(model, area, access, first, count)) {
    const bool fewer = size_of(model, area, access) < readable_count(model, area);
    throw Error{Errc::out_of_range, fmt::format("out of range: the {} has {}{}s 0-{}",
                                                to_string(model), fewer ? "writable " : "",
                                                to_string(area), size_of(model, area, access) - 1)};
  }
}

void check_within(std::string_view name, int number, int least, int most) {
  if (number < least || number > most) {
    throw Error{Errc::out_of_range,
                fmt::format("{} {} is out of range: it is {} to {}", name, number, least, most)};
  }
}

void check_notice_start(Model model, NoticeStart start) {
  if (traits_of(model).has_notice_start) {
    check_within("the notice start at bit", start.bits, 0, readable_count(model, Area::bit) - 1);
    check_within("the notice start at word", start.words, 0, readable_count(model, Area::word) - 1);
  }
}

void check_text(std::string_view bytes, int length, StringCoding coding) {
  if (length < 1 || length > max_string_length) {
    throw Error{length < 1 ? Errc::invalid_argument : Errc::text_too_long,
                fmt::format("a string's length is 1 to {}, not {}", max_string_length, length)};
  }
  if (std::cmp_greater(bytes.size(), length)) {
    throw Error{
        Errc::text_too_long,
        fmt::format("the text is too long: {} characters for {} places", bytes.size(), length)};
  }
  if (coding == StringCoding::hex) {
    return;
  }
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    if (bytes[index] == ascii::esc || bytes[index] == ascii::cr) {
      throw Error{Errc::text_has_delimiter,
                  fmt::format("character {} of the text is {}, which delimits frames", index + 1,
                              bytes[index] == ascii::esc ? "ESC" : "CR")};
    }
  }
}

}  // namespace ptlink

#pragma once

// The checks that the encoders and the session share. Each throws `Error`.

#include <cstdint>
#include <string_view>

#include <ptlink/protocol/model.hpp>
#include <ptlink/protocol/text.hpp>

namespace ptlink {

/// What is done to a range, since fewer strings can be written than read.
enum class Access { read, write };

/// Whether `count` items from `first` exist. Wide numbers keep a caller's sums from overflowing.
bool in_range(Model model, Area area, Access access, std::int64_t first,
              std::int64_t count) noexcept;
void check_range(Model model, Area area, Access access, std::int64_t first, std::int64_t count);

/// The message calls the number `name`.
void check_within(std::string_view name, int number, int least, int most);

/// `bytes` must fit an entry of `length` bytes, and hold no delimiter if they travel raw.
void check_text(std::string_view bytes, int length, StringCoding coding);

}  // namespace ptlink

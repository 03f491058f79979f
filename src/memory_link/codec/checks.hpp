#pragma once

// The checks that the encoders and the session share. Each throws `Error`.

#include <cstdint>
#include <string_view>

#include <ptlink/protocol/model.hpp>
#include <ptlink/protocol/text.hpp>

namespace ptlink {

/// What is done to a range, since fewer strings can be written than read.
enum class Access { read, write };

/// Throws `Errc::not_supported`, naming the model and `function`, unless `present`.
void require_function(bool present, Model model, std::string_view function);

/// Whether `count` items from `first` exist. Wide numbers keep a caller's sums from overflowing.
bool in_range(Model model, Area area, Access access, std::int64_t first,
              std::int64_t count) noexcept;
void check_range(Model model, Area area, Access access, std::int64_t first, std::int64_t count);

/// The message calls the number `name`.
void check_within(std::string_view name, int number, int least, int most);

/// Both addresses must exist, if the model has such a setting.
void check_notice_start(Model model, NoticeStart start);

/// `bytes` must fit an entry of `length` bytes, and hold no delimiter if they travel raw.
void check_text(std::string_view bytes, int length, StringCoding coding);

}  // namespace ptlink

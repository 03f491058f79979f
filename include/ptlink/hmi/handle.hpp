#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>

namespace ptlink {
namespace detail {
class TagTable;
}  // namespace detail

/// A tag that was looked up once, with `tag`. Only the `Hmi` that gave it takes it.
class TagHandle {
 public:
  /// Names no tag.
  TagHandle() = default;

  bool operator==(const TagHandle&) const = default;

 private:
  friend class detail::TagTable;
  TagHandle(std::uint64_t table, std::size_t index) : table_{table}, index_{index} {}

  std::uint64_t table_ = 0;
  std::size_t index_ = 0;
};

/// What calls take for a tag: its name or its handle.
class TagRef {
 public:
  template <std::convertible_to<std::string_view> Name>
  TagRef(const Name& name) : tag_{std::string{std::string_view{name}}} {}
  TagRef(TagHandle handle) : tag_{handle} {}

 private:
  friend class detail::TagTable;

  std::variant<std::string, TagHandle> tag_;
};

}  // namespace ptlink

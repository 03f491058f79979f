#pragma once

#include <cstddef>
#include <cstdint>
#include <ranges>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <ptlink/hmi/handle.hpp>
#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/tags.hpp>

#include "hmi/tags/memory.hpp"

namespace ptlink::detail {

/// A list of tags that has been checked against the model and the system areas. They are completed,
/// and numbered in the order of their addresses. It never changes.
class TagTable {
 public:
  /// Throws `Error`, which names each tag at fault by its origin.
  TagTable(std::vector<Tag> tags, const HmiOptions& options);
  TagTable(const TagTable&) = delete;
  TagTable& operator=(const TagTable&) = delete;

  [[nodiscard]] std::size_t size() const { return tags_.size(); }
  [[nodiscard]] const Tag& operator[](std::size_t index) const { return tags_[index]; }
  /// The tags' numbers, in the order in which they were given.
  [[nodiscard]] const std::vector<std::size_t>& listed() const { return listed_; }

  /// These throw `Error` if there is no such tag, or none of that role. A `stop` is a button.
  [[nodiscard]] std::size_t find(const TagRef& tag) const;
  [[nodiscard]] std::size_t find(const TagRef& tag, TagRole role) const;
  /// The same for a tag that the program may set: a display or an input.
  [[nodiscard]] std::size_t find_writable(const TagRef& tag) const;

  [[nodiscard]] TagHandle handle(std::size_t index) const { return {id_, index}; }

  /// The numbers of the tags that have a cell in `span`.
  [[nodiscard]] std::ranges::iota_view<std::size_t, std::size_t> within(hmi::Span span) const;

 private:
  std::uint64_t id_;  // Unlike its address, no later table has the same.
  std::vector<Tag> tags_;
  std::vector<std::size_t> listed_;
  std::unordered_map<std::string_view, std::size_t> names_;
};

}  // namespace ptlink::detail

namespace ptlink::hmi {

using detail::TagTable;

/// `tag` with its type, and the length of a text, filled in. Throws `Error` if its fields
/// contradict each other or it lies outside the model's areas. The name is not checked.
Tag completed(Tag tag, const HmiOptions& options);

}  // namespace ptlink::hmi

#include "hmi/tags/tag_table.hpp"

#include <algorithm>
#include <atomic>
#include <string>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include <ptlink/panel/panel.hpp>
#include <ptlink/protocol/error.hpp>

#include "base/strings.hpp"
#include "hmi/tags/types.hpp"
#include "panel/layout.hpp"

namespace ptlink::detail {
namespace {

using hmi::span_of;

/// Collects what is wrong with a list, so that one run names several lines.
class TagProblems {
 public:
  void add(const Tag& tag, const Error& error) {
    if (++count_ == 1) {
      code_ = error.code();
    }
    if (count_ <= most_told) {
      text_ += fmt::format("{}{}{}tag {}: {}", text_.empty() ? "" : "\n", printable(tag.origin),
                           tag.origin.empty() ? "" : ": ", quote(tag.name), error.what());
    }
  }

  void throw_if_any() const {
    if (count_ > most_told) {
      throw Error{code_, fmt::format("{}\nand {} more", text_, count_ - most_told)};
    }
    if (count_ > 0) {
      throw Error{code_, text_};
    }
  }

 private:
  static constexpr int most_told = 10;

  int count_ = 0;
  std::error_code code_;
  std::string text_;
};

Error clash(std::string_view how, const Tag& other) {
  const std::string place = other.origin.empty() ? "" : " (" + printable(other.origin) + ")";
  return {Errc::invalid_argument, fmt::format("it {} the tag {}{}", how, quote(other.name), place)};
}

// A name must survive `NAME=VALUE`, and a line of words.
void check_name(std::string_view name) {
  if (name.empty() || name.find_first_of(" =") != std::string_view::npos ||
      printable(name) != name) {
    throw Error{Errc::invalid_argument,
                "a name is UTF-8 with no space, control character or '=', and is not empty"};
  }
}

void check_not_reserved(const Tag& tag, const std::vector<layout::Extent>& system_areas) {
  const hmi::Span span = span_of(tag);
  for (int address = span.first; address < span.end(); ++address) {
    layout::refuse_reserved(tag.area, address, system_areas, "hold a tag");
  }
}

// Of two tags in the order of their addresses.
bool overlap(const Tag& first, const Tag& second) {
  const bool other_bit = first.bit && second.bit && first.bit != second.bit;
  return first.area == second.area && second.address < span_of(first).end() && !other_bit;
}

auto place_of(const Tag& tag) {
  return std::tuple{tag.area, tag.address, tag.bit};
}

std::uint64_t new_table_id() {
  static std::atomic<std::uint64_t> last{0};
  return ++last;
}

}  // namespace

TagTable::TagTable(std::vector<Tag> tags, const HmiOptions& options)
    : id_{new_table_id()}, listed_(tags.size()) {
  const Panel panel{options.areas, options.client.model};
  const std::vector<layout::Extent> system_areas = layout::extents(panel.areas(), panel.model());
  TagProblems problems;
  std::vector<std::size_t> order;
  for (std::size_t position = 0; position < tags.size(); ++position) {
    Tag& tag = tags[position];
    try {
      check_name(tag.name);
      tag = hmi::completed(tag, options);
      check_not_reserved(tag, system_areas);
      order.push_back(position);
    } catch (const Error& error) {
      problems.add(tag, error);
    }
  }
  std::ranges::stable_sort(order, {}, [&tags](std::size_t at) { return place_of(tags[at]); });

  tags_.reserve(order.size());  // The names are looked up where they lie.
  names_.reserve(order.size());
  const Tag* marker = nullptr;
  for (const std::size_t position : order) {
    listed_[position] = tags_.size();
    const Tag& tag = tags_.emplace_back(std::move(tags[position]));
    const auto [named, is_new] = names_.emplace(tag.name, listed_[position]);
    if (!is_new) {
      problems.add(tag, clash("has the same name as", tags_[named->second]));
    } else if (tags_.size() > 1 && overlap(tags_[tags_.size() - 2], tag)) {
      problems.add(tag, clash("overlaps", tags_[tags_.size() - 2]));
    } else if (tag.role == TagRole::marker && marker != nullptr) {
      problems.add(tag, clash("is a second marker, beside", *marker));
    }
    marker = tag.role == TagRole::marker ? &tag : marker;
  }
  problems.throw_if_any();
}

std::size_t TagTable::find(const TagRef& tag) const {
  if (const auto* const handle = std::get_if<TagHandle>(&tag.tag_)) {
    if (handle->table_ != id_) {
      throw Error{Errc::invalid_argument, "the handle names no tag of this Hmi"};
    }
    return handle->index_;
  }
  const std::string_view name = std::get<std::string>(tag.tag_);
  const auto found = names_.find(name);
  if (found == names_.end()) {
    throw Error{Errc::invalid_argument, "there is no tag " + quote(name)};
  }
  return found->second;
}

std::size_t TagTable::find(const TagRef& tag, TagRole role) const {
  const std::size_t index = find(tag);
  const Tag& found = tags_[index];
  if (role == TagRole::button ? !hmi::is_button(found.role) : found.role != role) {
    throw Error{Errc::invalid_argument, fmt::format("{} has the role {}, not {}", found.name,
                                                    to_string(found.role), to_string(role))};
  }
  return index;
}

std::size_t TagTable::find_writable(const TagRef& tag) const {
  const std::size_t index = find(tag);
  const Tag& found = tags_[index];
  if (hmi::is_button(found.role)) {
    throw Error{Errc::invalid_argument,
                found.name + " is a button, which only the operator changes"};
  }
  if (hmi::is_set_by_hmi(found.role)) {
    throw Error{Errc::invalid_argument, fmt::format("{} is a {}, which ptlink sets by itself",
                                                    found.name, to_string(found.role))};
  }
  return index;
}

std::ranges::iota_view<std::size_t, std::size_t> TagTable::within(hmi::Span span) const {
  const auto first = std::ranges::partition_point(tags_, [span](const Tag& tag) {
    return std::pair{tag.area, span_of(tag).end()} <= std::pair{span.area, span.first};
  });
  const auto last = std::partition_point(first, tags_.end(), [span](const Tag& tag) {
    return tag.area == span.area && tag.address < span.end();
  });
  return {static_cast<std::size_t>(first - tags_.begin()),
          static_cast<std::size_t>(last - tags_.begin())};
}

}  // namespace ptlink::detail

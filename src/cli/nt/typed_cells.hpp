#pragma once

// --type and --decimals, which treat the values of `read` and `write` as tags in a row.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/tags.hpp>
#include <ptlink/hmi/value.hpp>

#include "cli/core/context.hpp"
#include "cli/nt/cell_access.hpp"

namespace ptlink::cli {

struct TypeArguments {
  std::optional<TagType> type{};
  std::optional<int> decimals{};

  [[nodiscard]] bool given() const { return type || decimals; }
};

void add_type_options(Command& command, TypeArguments& arguments);

/// Values of one type that follow each other in an area.
class TypedCells {
 public:
  /// Throws `Error` if the area cannot hold the type.
  TypedCells(const Context& context, Area area, const TypeArguments& arguments);

  [[nodiscard]] const Tag& tag() const { return tag_; }

  /// How many cells a value takes.
  [[nodiscard]] int width() const;

  /// What `width` cells hold. Unknown if that is no value of the type.
  [[nodiscard]] TagValue value_in(std::span<const Cell> cells) const;

  /// Throws `Error` for a value that does not fit.
  [[nodiscard]] AnyCommand write(int first, const std::vector<std::string>& values,
                                 bool verify) const;

 private:
  HmiOptions options_;
  Tag tag_;  // At address 0.
};

}  // namespace ptlink::cli

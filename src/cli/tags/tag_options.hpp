#pragma once

// From the tool's options to the library's tags and options.

#include <cstddef>
#include <string>
#include <vector>

#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/tags.hpp>

#include "cli/core/command.hpp"
#include "cli/core/context.hpp"
#include "hmi/tags/tag_table.hpp"

namespace ptlink::cli {

/// Throws `BadInput` unless `--tags` was given.
void require_tag_file(const Context& context);

/// The tags of `--tags`. What a numeral or a string leaves open follows `--numerals` and
/// `--length`. Throws if there is no such file, or a bad one.
std::vector<Tag> read_tag_file(const Context& context);

/// The same, checked against the model and the system areas.
hmi::TagTable load_tags(const Context& context);

/// The same, but an empty table if `--tags` was not given.
hmi::TagTable load_any_tags(const Context& context);

/// `own` with the line, the model and the system areas of the shared options.
HmiOptions hmi_options(const Context& context, HmiOptions own = {});

/// Declares `--cut` and `--transliterate`.
void add_text_options(Command& command, HmiOptions& options);

/// The numbers of the tags with these names, each once. With no names, all in the file's order.
std::vector<std::size_t> select_tags(const hmi::TagTable& tags,
                                     const std::vector<std::string>& names);

}  // namespace ptlink::cli

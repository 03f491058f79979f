#pragma once

// The CSV file of `dump` and `load`.

#include <string>
#include <string_view>
#include <vector>

#include "cli/core/context.hpp"
#include "cli/dump/cell_text.hpp"

namespace ptlink::cli {

/// The file, in UTF-8.
std::string write_dump_file(const std::vector<Cell>& cells, const Settings& settings);

/// The cells of a file, in the order of areas and addresses, each once. All that the host may write
/// are checked against the options. Says on the console what it had to assume. Throws `BadInput`,
/// which gives `name`, line and cause.
std::vector<Cell> read_dump_file(const Context& context, const std::string& name,
                                 std::string_view bytes);

}  // namespace ptlink::cli

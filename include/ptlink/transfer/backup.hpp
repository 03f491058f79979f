#pragma once

// The backup file, whose format docs/transfer.md defines. Any thread may call these functions.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/transfer/items.hpp>

namespace ptlink::transfer {

/// All that a terminal hands over and takes back. May gain fields at the end.
struct Backup {
  Model model = Model::nt20m;
  std::vector<Item> items{};  ///< In the order in which a restore writes them.

  bool operator==(const Backup&) const = default;
};

/// The most bytes of a backup file: well above what `max_total_size` needs.
inline constexpr std::size_t max_backup_file_size = std::size_t{32} << 20U;

/// The contents of a backup file. Throws what `check` throws for the items.
std::string encode_backup(const Backup& backup);

/// Checks and decodes the whole of a file that this or any earlier release wrote. Throws `Error`,
/// naming line and cause: `Errc::not_supported` for a later version or an unknown model, and
/// another code of `ErrorKind::bad_input` for a file that is damaged, cut short or too large.
Backup decode_backup(std::string_view file);

/// The same, but leaves out the items that are damaged or cut off, and adds a message for each to
/// `damage`. The rest have passed their own checksums. It still throws if the file's first lines
/// are unsound, or if only the final checksum is wrong: an item may then bear the wrong number.
Backup salvage_backup(std::string_view file, std::vector<std::string>& damage);

}  // namespace ptlink::transfer

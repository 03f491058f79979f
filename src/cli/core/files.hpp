#pragma once

// Users' files. Paths are UTF-8.

#include <cstddef>
#include <string>
#include <string_view>

#include "base/file_bytes.hpp"
#include "cli/core/process.hpp"

namespace ptlink::cli {

/// The bytes of a file. Throws `Error` if it cannot be read or has more than `limit`.
std::string read_file(const std::string& path, std::size_t limit);

/// The same, but "-" stands for standard input.
std::string read_file_or_input(const Process& process, const std::string& path, std::size_t limit);

/// What messages call that file.
std::string input_name(const std::string& path);

bool file_exists(const std::string& path);

/// An unused name for what must not take the place of `path`. With the `label` "new", "a.csv" gives
/// "a.new.csv", or else "a.new-2.csv" and so on.
std::string name_beside(const std::string& path, std::string_view label);

/// Throws `BadInput` if `replace_file` could not work now. Call it before the long job.
void check_replaceable(const std::string& path);

/// Creates or replaces a file in one step, once all of `contents` is on the disk. It follows a
/// symbolic link and keeps the permissions. Throws `Failure`, leaving the old file as it was.
void replace_file(const std::string& path, std::string_view contents);

}  // namespace ptlink::cli

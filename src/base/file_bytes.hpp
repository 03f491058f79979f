#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace ptlink {

inline constexpr std::size_t kibibyte = 1024;
inline constexpr std::size_t mebibyte = kibibyte * kibibyte;

/// What messages call a file, in UTF-8.
std::string path_name(const std::filesystem::path& path);

/// Throws `Error` if what is called `name` has more than `limit` bytes.
void check_size(std::string_view name, std::uintmax_t size, std::size_t limit);

/// Throws `Error` if the file cannot be read or has more than `limit` bytes.
std::string file_bytes(const std::filesystem::path& path, std::size_t limit);

}  // namespace ptlink

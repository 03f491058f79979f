#include "base/file_bytes.hpp"

#include <array>
#include <cerrno>
#include <fstream>

#include <fmt/format.h>

#include "base/input_error.hpp"

namespace ptlink {

std::string path_name(const std::filesystem::path& path) {
  const std::u8string name = path.u8string();
  return {name.begin(), name.end()};
}

void check_size(std::string_view name, std::uintmax_t size, std::size_t limit) {
  if (size > limit) {
    const bool in_mebibytes = limit % mebibyte == 0;
    throw input_error(fmt::format("{} is larger than the limit of {} {}", name,
                                  limit / (in_mebibytes ? mebibyte : kibibyte),
                                  in_mebibytes ? "MiB" : "KiB"));
  }
}

std::string file_bytes(const std::filesystem::path& path, std::size_t limit) {
  const std::string name = path_name(path);
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    throw input_error(fmt::format("cannot read {}: it is a directory", name));
  }
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  check_size(name, error ? 0 : size, limit);

  // A pipe has no size, so the limit is checked while reading too.
  std::ifstream file{path, std::ios::binary};
  std::string bytes;
  std::array<char, 4 * kibibyte> chunk{};
  while (file.read(chunk.data(), chunk.size()).gcount() > 0) {
    bytes.append(chunk.data(), static_cast<std::size_t>(file.gcount()));
    check_size(name, bytes.size(), limit);
  }
  if (!file.eof()) {
    throw input_error(
        fmt::format("cannot read {}: {}", name, std::generic_category().message(errno)));
  }
  return bytes;
}

}  // namespace ptlink

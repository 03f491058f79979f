#pragma once

#include <filesystem>
#include <random>
#include <string>
#include <system_error>

namespace ptlink::test {

/// A new empty directory, removed with all that is in it.
class TempDirectory {
 public:
  TempDirectory() {
    std::random_device random;
    do {
      path_ = std::filesystem::temp_directory_path() / ("ptlink-" + std::to_string(random()));
    } while (!std::filesystem::create_directory(path_));
  }

  TempDirectory(const TempDirectory&) = delete;
  TempDirectory& operator=(const TempDirectory&) = delete;

  ~TempDirectory() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace ptlink::test

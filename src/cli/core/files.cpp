#include "cli/core/files.hpp"

#include <filesystem>
#include <random>

#include <fmt/format.h>

#include "cli/core/failure.hpp"
#include "cli/platform/platform.hpp"

namespace ptlink::cli {
namespace {

namespace fs = std::filesystem;

fs::path to_path(const std::string& utf8) {
  return std::u8string{utf8.begin(), utf8.end()};
}

fs::path follow_links(const std::string& path) {
  return fs::weakly_canonical(fs::absolute(to_path(path)));
}

// A new file beside `target`, on the same file system, that is gone again unless it was renamed.
class Draft {
 public:
  Draft(const fs::path& target, std::string_view contents)
      : path_{target.parent_path() / fmt::format(".ptlink-{:08x}.tmp", std::random_device{}())} {
    const std::error_code error = write_new_file(path_, contents);
    if (error) {
      if (error != std::errc::file_exists) {
        discard();
      }
      throw std::system_error{error};
    }
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { discard(); }

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  void discard() {
    std::error_code ignored;
    fs::remove(path_, ignored);
  }

  fs::path path_;
};

}  // namespace

std::string read_file(const std::string& path, std::size_t limit) {
  return file_bytes(to_path(path), limit);
}

std::string read_file_or_input(const Process& process, const std::string& path, std::size_t limit) {
  if (path != "-") {
    return read_file(path, limit);
  }
  std::string bytes;
  try {
    for (std::string chunk = process.input(); !chunk.empty(); chunk = process.input()) {
      bytes += chunk;
      check_size(input_name(path), bytes.size(), limit);
    }
  } catch (const std::system_error& error) {
    throw BadInput{error.what()};
  }
  return bytes;
}

std::string input_name(const std::string& path) {
  return path == "-" ? "standard input" : path;
}

bool file_exists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(to_path(path), ignored);
}

std::string name_beside(const std::string& path, std::string_view label) {
  const std::size_t stem_size = path.size() - to_path(path).extension().u8string().size();
  for (int number = 1;; ++number) {
    const std::string suffix = number == 1 ? "" : fmt::format("-{}", number);
    std::string name = std::string{path}.insert(stem_size, fmt::format(".{}{}", label, suffix));
    if (!file_exists(name)) {
      return name;
    }
  }
}

void check_replaceable(const std::string& path) {
  try {
    const fs::path target = follow_links(path);
    const fs::file_status status = fs::status(target);
    if (!target.has_filename() || (fs::exists(status) && !fs::is_regular_file(status))) {
      throw BadInput{fmt::format("cannot write {}: it is not a regular file", path)};
    }
    if (fs::exists(status) && (status.permissions() & fs::perms::owner_write) == fs::perms::none) {
      throw BadInput{fmt::format("cannot write {}: it is read-only", path)};
    }
    const Draft trial{target, ""};
  } catch (const std::system_error& error) {
    throw BadInput{fmt::format("cannot write {}: {}", path, error.code().message())};
  }
}

void replace_file(const std::string& path, std::string_view contents) {
  try {
    const fs::path target = follow_links(path);
    const Draft draft{target, contents};
    if (fs::exists(target)) {
      // Some file systems, such as a memory stick's, keep no permissions.
      std::error_code ignored;
      fs::permissions(draft.path(), fs::status(target).permissions(), ignored);
    }
    fs::rename(draft.path(), target);
  } catch (const std::system_error& error) {
    throw Failure{ExitStatus::refused,
                  fmt::format("cannot write {}: {}", path, error.code().message())};
  }
}

}  // namespace ptlink::cli

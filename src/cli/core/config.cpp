#include "cli/core/config.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "base/text_file.hpp"
#include "cli/core/files.hpp"

namespace ptlink::cli {
namespace {

constexpr std::size_t max_config_size = 64 * kibibyte;

bool is_comment(std::string_view text) {
  return text.starts_with('#') || text.starts_with(';');
}

std::string option_name(std::string_view key) {
  std::string name = to_lower(trim(key));
  std::ranges::replace(name, '_', '-');
  return name.starts_with("--") ? name : "--" + name;
}

// A comment starts the line or follows a blank, and is not inside a quoted value.
std::string_view without_comment(std::string_view line) {
  if (is_comment(trim(line))) {
    return {};
  }
  const std::size_t separator = line.find_first_of("=:");
  if (separator == std::string_view::npos) {
    return line;
  }
  const std::string_view value = trim(line.substr(separator + 1));
  const bool quoted = value.starts_with('"') || value.starts_with('\'');
  const std::size_t last_kept = quoted ? value.find(value.front(), 1) : 0;
  for (std::size_t place = last_kept; place < value.size(); ++place) {
    const bool may_follow = quoted || trim(value.substr(place, 1)).empty();
    if (may_follow && is_comment(value.substr(place + 1))) {
      return {line.data(), value.data() + place + 1};
    }
  }
  return line;
}

std::string_view without_quotes(std::string_view value) {
  if (!value.starts_with('"') && !value.starts_with('\'')) {
    return value;
  }
  if (value.find(value.front(), 1) != value.size() - 1) {
    throw BadInput{"the quotes do not enclose the value"};
  }
  return value.substr(1, value.size() - 2);
}

// What `path` means if it stands in `file`. An absolute one stays as it is.
std::string seen_from(std::string_view file, std::string_view path) {
  const std::filesystem::path origin{std::u8string{file.begin(), file.end()}};
  const std::u8string whole =
      (origin.parent_path() / std::u8string{path.begin(), path.end()}).u8string();
  return {whole.begin(), whole.end()};
}

class ConfigReader {
 public:
  ConfigReader(std::string_view path, const std::vector<Parameter>& options)
      : path_{path}, options_{options} {}

  void read_line(std::string_view line) {
    if (line.empty() || to_lower(line) == "[ptlink]") {
      return;
    }
    const std::size_t separator = line.find_first_of("=:");
    if (separator == std::string_view::npos) {
      throw BadInput{"expected 'name = value', not " + quote(line)};
    }
    const std::string_view key = trim(line.substr(0, separator));
    const auto option = std::ranges::find(options_, option_name(key), &Parameter::name);
    if (option == options_.end() || option->name == "--config") {
      throw BadInput{fmt::format("unknown setting {}; 'ptlink --help' lists them", quote(key))};
    }
    explain_as(key, [&] { store(*option, without_quotes(trim(line.substr(separator + 1)))); });
  }

 private:
  void store(const Parameter& option, std::string_view value) {
    const std::string_view earlier = seen_.try_emplace(option.name, value).first->second;
    if (earlier != value) {
      throw BadInput{"an earlier line sets it to " + quote(earlier)};
    }
    const bool is_path = option.binding.is_path && !value.empty();
    option.binding.store(is_path ? seen_from(path_, value) : std::string{value});
  }

  std::string_view path_;
  const std::vector<Parameter>& options_;
  std::map<std::string, std::string> seen_;
};

}  // namespace

void apply_config_file(const std::string& path, const std::vector<Parameter>& options) {
  const std::string bytes = read_file(path, max_config_size);
  const TextFile file =
      explain_as(path, [&bytes] { return decode_text_file(bytes, without_comment); });
  ConfigReader reader{path, options};
  int number = 0;
  for (const std::string_view line : split(file.text, '\n')) {
    explain_as(fmt::format("{}, line {}", path, ++number), [&] { reader.read_line(trim(line)); });
  }
}

}  // namespace ptlink::cli

#include "cli/core/config.hpp"

#include <algorithm>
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

// Takes off quotes, and a comment that follows a blank.
std::string_view bare_value(std::string_view text) {
  text = trim(text);
  if (text.starts_with('"') || text.starts_with('\'')) {
    const std::size_t end = text.find(text.front(), 1);
    const std::string_view rest = end == std::string_view::npos ? text : trim(text.substr(end + 1));
    if (!rest.empty() && !is_comment(rest)) {
      throw BadInput{"the quotes do not enclose the value"};
    }
    return text.substr(1, end - 1);
  }
  for (std::size_t place = 1; place < text.size(); ++place) {
    if (is_comment(text.substr(place)) && trim(text.substr(place - 1, 1)).empty()) {
      return trim(text.substr(0, place));
    }
  }
  return text;
}

class ConfigReader {
 public:
  explicit ConfigReader(const std::vector<Parameter>& options) : options_{options} {}

  void read_line(std::string_view line) {
    if (line.empty() || is_comment(line) || to_lower(line) == "[ptlink]") {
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
    explain_as(key, [&] { store(*option, bare_value(line.substr(separator + 1))); });
  }

 private:
  void store(const Parameter& option, std::string_view value) {
    const std::string_view earlier = seen_.try_emplace(option.name, value).first->second;
    if (earlier != value) {
      throw BadInput{"an earlier line sets it to " + quote(earlier)};
    }
    option.binding.store(value);
  }

  const std::vector<Parameter>& options_;
  std::map<std::string, std::string> seen_;
};

}  // namespace

void apply_config_file(const std::string& path, const std::vector<Parameter>& options) {
  const std::string bytes = read_file(path, max_config_size);
  const TextFile file = explain_as(path, [&bytes] { return decode_text_file(bytes); });
  ConfigReader reader{options};
  int number = 0;
  for (const std::string_view line : split(file.text, '\n')) {
    explain_as(fmt::format("{}, line {}", path, ++number), [&] { reader.read_line(trim(line)); });
  }
}

}  // namespace ptlink::cli

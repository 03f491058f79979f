#include "cli/tags/tag_options.hpp"

#include <set>
#include <utility>

#include "base/sheet.hpp"
#include "cli/core/files.hpp"

namespace ptlink::cli {

void require_tag_file(const Context& context) {
  if (context.settings().tag_file.empty()) {
    throw BadInput{"no tags; give --tags FILE, a CSV file with the columns name, area and address"};
  }
}

std::vector<Tag> read_tag_file(const Context& context) {
  require_tag_file(context);
  const Settings& settings = context.settings();
  std::vector<Tag> tags =
      parse_tags(read_file(settings.tag_file, max_sheet_size), settings.tag_file);
  return with_defaults(std::move(tags), settings.numerals, settings.string_length);
}

hmi::TagTable load_tags(const Context& context) {
  const HmiOptions options = hmi_options(context);
  return {read_tag_file(context), options};
}

hmi::TagTable load_any_tags(const Context& context) {
  if (context.settings().tag_file.empty()) {
    return {{}, {}};
  }
  return load_tags(context);
}

HmiOptions hmi_options(const Context& context, HmiOptions own) {
  own.areas = context.system_areas();
  own.client = context.memory_link_options();
  own.byte_order = context.settings().byte_order;
  own.notice_start = context.settings().notice_start;
  return own;
}

void add_text_options(Command& command, HmiOptions& options) {
  command.flag("--cut", options.cut_text, "Cut a text that is too long, rather than refuse it")
      .flag("--transliterate", options.transliterate,
            "Replace characters that the terminal lacks with similar ones or ?, rather than refuse "
            "the text");
}

std::vector<std::size_t> select_tags(const hmi::TagTable& tags,
                                     const std::vector<std::string>& names) {
  if (names.empty()) {
    return tags.listed();
  }
  std::vector<std::size_t> selected;
  std::set<std::size_t> seen;
  for (const std::string& name : names) {
    const std::size_t index = tags.find(name);
    if (seen.insert(index).second) {
      selected.push_back(index);
    }
  }
  return selected;
}

}  // namespace ptlink::cli

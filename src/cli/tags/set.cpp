#include <set>
#include <variant>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/subcommands.hpp"
#include "cli/tags/tag_options.hpp"
#include "cli/tags/tag_values.hpp"

namespace ptlink::cli {
namespace {

struct SetArguments {
  std::vector<std::string> assignments{};
  HmiOptions options{};
  bool verify = false;
};

struct TagWrite {
  TagReading reading;  // As the terminal will hold it: rounded, cut or transliterated.
  WriteBatch command;
};

TagWrite plan_tag_write(const hmi::TagTable& tags, std::string_view assignment,
                        const HmiOptions& options, bool verify) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) {
    throw BadInput{"expected NAME=VALUE, not " + quote(assignment)};
  }
  const Tag& tag = tags[tags.find_writable(assignment.substr(0, equals))];
  const hmi::Raw raw =
      hmi::encode(tag, parse_tag_value(tag, assignment.substr(equals + 1)), options);
  AnyWrite write = hmi::write_of(tag, raw, options);
  std::visit([verify](auto& chosen) { chosen.verify = verify; }, write);
  return {{&tag, hmi::decode(tag, raw, options.client.charset)}, {.writes = {write}}};
}

std::vector<TagWrite> plan_tag_writes(const Context& context, const hmi::TagTable& tags,
                                      const SetArguments& arguments) {
  const HmiOptions options = hmi_options(context, arguments.options);
  std::vector<TagWrite> writes;
  std::set<const Tag*> seen;
  for (const std::string& assignment : arguments.assignments) {
    writes.push_back(plan_tag_write(tags, assignment, options, arguments.verify));
    const Tag* const tag = writes.back().reading.tag;
    if (!seen.insert(tag).second) {
      throw BadInput{fmt::format("tag {} is given twice", quote(tag->name))};
    }
  }
  return writes;
}

void run_set(const Context& context, const SetArguments& arguments) {
  const hmi::TagTable tags = load_tags(context);
  const std::vector<TagWrite> writes = plan_tag_writes(context, tags, arguments);
  TerminalConnection terminal = connect_terminal(context);
  std::vector<TagReading> written;
  for (const TagWrite& write : writes) {
    try {
      terminal->exec(write.command);
    } catch (const Error& error) {
      throw to_failure(error,
                       fmt::format("Stopped at {}. Confirmed: {}.", quote(write.reading.tag->name),
                                   written.empty() ? "nothing" : to_line(written)));
    }
    written.push_back(write.reading);
  }
  context.report(Json::object({{"written", written.size()}, {"values", to_json(written)}}),
                 fmt::format("Wrote {}.", to_line(written)));
}

}  // namespace

void add_set_command(Command& root) {
  Command& command = root.add_subcommand("set", "Write tags by name");
  auto& arguments = command.make<SetArguments>();
  command
      .describe(
          "It needs --tags. All values are checked first, and then written in the order given. A "
          "failure says which are confirmed. Buttons, markers and heartbeats cannot be set.")
      .argument(texts("NAME=VALUE", arguments.assignments),
                "A number, a text, or 1, 0, on or off for a bit", Occurs::at_least_once)
      .flag("--verify", arguments.verify, "Read each value back, and exit with 1 if it differs")
      .example("ptlink --port /dev/ttyUSB0 --tags tank.csv set temperature=23.7 pump=on")
      .example("ptlink --port COM3 --tags tank.csv set \"state=Filling tank 2\" --cut")
      .action([&arguments](Context& context) { run_set(context, arguments); });
  add_text_options(command, arguments.options);
}

}  // namespace ptlink::cli

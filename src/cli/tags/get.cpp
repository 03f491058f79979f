#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/strings.hpp"
#include "cli/core/polling.hpp"
#include "cli/nt/cell_access.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/subcommands.hpp"
#include "cli/tags/tag_options.hpp"
#include "cli/tags/tag_values.hpp"

namespace ptlink::cli {
namespace {

struct GetArguments {
  std::vector<std::string> names{};
  Polling polling{};
};

// Neighbours share a read, as long as that is one request: no value may be torn between two.
std::vector<hmi::Span> plan_tag_reads(const hmi::TagTable& tags, std::vector<std::size_t> wanted) {
  std::ranges::sort(wanted);
  std::vector<hmi::Span> reads;
  for (const std::size_t index : wanted) {
    const hmi::Span span = hmi::span_of(tags[index]);
    if (!reads.empty() && reads.back().area == span.area && span.first <= reads.back().end() &&
        span.end() - reads.back().first <= wire::max_read_count(span.area)) {
      reads.back().count = span.end() - reads.back().first;
    } else {
      reads.push_back(span);
    }
  }
  return reads;
}

std::vector<TagReading> read_tag_values(BlockingClient& client, const hmi::TagTable& tags,
                                        const std::vector<std::size_t>& wanted,
                                        const HmiOptions& options) {
  std::map<std::size_t, hmi::Raw> found;
  for (const hmi::Span span : plan_tag_reads(tags, wanted)) {
    const hmi::Block block = hmi::block_of(span, exec_any(client, hmi::read_of(span)));
    for (const std::size_t index : tags.within(span)) {
      if (const std::optional<hmi::Raw> raw = hmi::extract(tags[index], block, options)) {
        found[index] = *raw;
      }
    }
  }
  std::vector<TagReading> readings;
  readings.reserve(wanted.size());
  for (const std::size_t index : wanted) {
    readings.push_back(
        {&tags[index], hmi::decode(tags[index], found.at(index), options.client.charset)});
  }
  return readings;
}

std::string describe_invalid_tags(const std::vector<TagReading>& readings) {
  std::vector<std::string> lines;
  for (const auto& [tag, value] : readings) {
    if (!value.known()) {
      lines.push_back(fmt::format("{} holds no valid {}", quote(tag->name), to_string(*tag->type)));
    }
  }
  return fmt::format("{}", fmt::join(lines, "; "));
}

void run_get(const Context& context, const GetArguments& arguments) {
  check_polling(arguments.polling);
  const hmi::TagTable tags = load_tags(context);
  const std::vector<std::size_t> wanted = select_tags(tags, arguments.names);
  TerminalConnection terminal = connect_terminal(context);

  std::vector<TagReading> readings;
  const auto read = [&] {
    readings = read_tag_values(*terminal, tags, wanted, hmi_options(context));
  };
  const auto print = [&] {
    context.report(Json::object({{"values", to_json(readings)}}), to_table(readings));
    return describe_invalid_tags(readings);
  };
  poll_readings(context, arguments.polling, {.read = read, .print = print});
}

}  // namespace

void add_get_command(Command& root) {
  Command& command = root.add_subcommand("get", "Read tags by name");
  auto& arguments = command.make<GetArguments>();
  command
      .describe(
          "It needs --tags. A value that is not valid for its type, such as bad BCD, is marked, "
          "and the exit status is then 1.")
      .argument(texts("NAME", arguments.names), "A tag. Default: all of them", Occurs::any_number)
      .example("ptlink --port /dev/ttyUSB0 --tags tank.csv get")
      .example("ptlink --port COM3 --tags tank.csv --json get target jog --interval 500")
      .action([&arguments](Context& context) { run_get(context, arguments); });
  add_polling_options(command, arguments.polling);
}

}  // namespace ptlink::cli

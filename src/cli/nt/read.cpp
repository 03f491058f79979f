#include <algorithm>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ptlink/protocol/text.hpp>

#include "cli/core/polling.hpp"
#include "cli/nt/cell_access.hpp"
#include "cli/nt/cells.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/nt/typed_cells.hpp"
#include "cli/subcommands.hpp"
#include "cli/tags/tag_values.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::cli {
namespace {

struct ReadArguments {
  Area area = Area::word;
  int first = 0;
  int count = 1;
  TypeArguments typing{};
  Polling polling{};
};

std::string hex_of(std::span<const Cell> cells) {
  std::vector<std::string> parts;
  for (const Cell& cell : cells) {
    if (cell.area == Area::word) {
      parts.push_back(fmt::format("0x{:04X}", cell.bits));
    } else if (cell.area == Area::numeral) {
      parts.push_back(fmt::format("0x{:08X}", cell.bits));
    }
  }
  return fmt::format("{}", fmt::join(parts, " "));
}

// A column of numbers shows all their decimals.
std::string shown_value(const Tag& tag, const TagValue& value) {
  if (!value.known()) {
    return tag.type == TagType::float32 ? "not finite" : "not BCD";
  }
  return tag.decimals > 0 ? fmt::format("{:.{}f}", *value.number(), tag.decimals)
                          : tag_value_text(value);
}

// Returns what the reading lacks.
std::string print_cells(const Context& context, const TypedCells& typed,
                        std::span<const Cell> cells) {
  using Align = Table::Align;
  const Area area = typed.tag().area;
  const bool has_hex = area == Area::word || area == Area::numeral;
  const bool is_number = has_hex && typed.tag().type != TagType::text;
  Table table{{{std::string{to_string(area)}, Align::right},
               {"value", is_number ? Align::right : Align::left},
               {has_hex ? "hex" : ""}}};
  std::vector<Json> values;
  std::string lack;
  int unknown = 0;
  const auto width = static_cast<std::size_t>(typed.width());
  for (std::size_t start = 0; start < cells.size(); start += width) {
    const std::span<const Cell> own = cells.subspan(start, width);
    const TagValue value = typed.value_in(own);
    const std::string shown = shown_value(typed.tag(), value);
    values.push_back(to_json(value));
    table.add_row({std::to_string(own.front().address), shown, hex_of(own)});
    if (!value.known() && ++unknown == 1) {
      lack = fmt::format("{} {} {}, which is {}",
                         describe_range(area, own.front().address, typed.width()),
                         width == 1 ? "holds" : "hold", hex_of(own), shown);
    }
  }
  context.report(
      Json::object(
          {{"area", to_string(area)}, {"first", cells.front().address}, {"values", values}}),
      table);
  return unknown > 1 ? fmt::format("{} (the first of {})", lack, unknown) : lack;
}

void run_read(const Context& context, const ReadArguments& arguments) {
  check_polling(arguments.polling);
  const TypedCells typed{context, arguments.area, arguments.typing};
  const CellRange range{arguments.area, arguments.first, arguments.count * typed.width()};
  check(read_command(range), context.memory_link_options());
  TerminalConnection terminal = connect_terminal(context);

  std::vector<Cell> cells;
  const auto read = [&] {
    cells.clear();
    for_each_request(context.console(), {range}, [&](const CellRange& part) {
      std::ranges::copy(read_cells(*terminal, part), std::back_inserter(cells));
    });
  };
  const auto print = [&] {
    const std::string lack = print_cells(context, typed, cells);
    const char* advice =
        arguments.typing.type ? "check --type" : "try '--numerals binary' or 'raw'";
    return lack.empty() ? lack : fmt::format("{}; {}", lack, advice);
  };
  poll_readings(context, arguments.polling, {.read = read, .print = print});
}

}  // namespace

void add_read_command(Command& root) {
  Command& command = root.add_subcommand("read", "Read words, numerals, strings or bits");
  auto& arguments = command.make<ReadArguments>();
  command.argument(choice(arguments.area, area_choices()), area_help)
      .argument(parsed("FIRST", arguments.first, parse_address), "The first address")
      .argument(integer("COUNT", arguments.count, 1, largest_count(Area::word)),
                "How many values. Default: 1", Occurs::at_most_once)
      .example("ptlink --port /dev/ttyUSB0 read word 10 250")
      .example("ptlink --port COM3 --numerals bcd --json read numeral 0 45")
      .example("ptlink --port COM3 read word 30 2 --type float32")
      .example("ptlink --port COM3 read numeral 1 --decimals 1 --interval 100 --count 3")
      .action([&arguments](Context& context) { run_read(context, arguments); });
  add_type_options(command, arguments.typing);
  add_polling_options(command, arguments.polling);
}

}  // namespace ptlink::cli

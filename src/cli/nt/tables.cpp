// write, fill and clear.

#include <fmt/format.h>

#include <ptlink/protocol/text.hpp>

#include "cli/nt/cell_access.hpp"
#include "cli/nt/cells.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/nt/typed_cells.hpp"
#include "cli/subcommands.hpp"

namespace ptlink::cli {
namespace {

struct WriteArguments {
  Area area = Area::word;
  int first = 0;
  std::vector<std::string> values{};
  std::optional<WordOp> op{};
  TypeArguments typing{};
  bool verify = false;
};

struct FillArguments {
  Area area = Area::word;
  int first = 0;
  int last = 0;
  std::string value{};
  bool verify = false;
};

struct ClearArguments {
  Area area = Area::numeral;
  std::optional<int> first{};
  std::optional<int> last{};
  bool all = false;
  bool verify = false;
};

// Unlike a dump's field, an argument is taken literally.
Cell parse_argument(Area area, int address, std::string_view text, const Settings& settings) {
  Cell cell{.area = area, .address = address};
  if (area == Area::string) {
    cell.bytes = encode_text(text, settings.charset);
    cell.length = settings.string_length.value_or(max_string_length);
  } else if (area == Area::numeral) {
    cell.bits = parse_numeral(text, settings.numerals).raw;
  } else if (area == Area::word) {
    cell.bits = parse_word(text);
  } else {
    cell.bits = parse_boolean(text) ? 1 : 0;
  }
  return cell;
}

AnyCommand make_write(const WriteArguments& arguments, const Settings& settings) {
  if (arguments.op && arguments.area != Area::word) {
    throw BadInput{"--op works on words only"};
  }
  std::vector<Cell> cells;
  int address = arguments.first;
  for (const std::string& value : arguments.values) {
    cells.push_back(explain_as(describe_range(arguments.area, address, 1), [&] {
      return parse_argument(arguments.area, address, value, settings);
    }));
    ++address;
  }
  return write_command(
      cells, {.op = arguments.op.value_or(WordOp::overwrite), .verify = arguments.verify});
}

void exec_write(const Context& context, const AnyCommand& command, const CellRange& target) {
  check(command, context.memory_link_options());
  TerminalConnection terminal = connect_terminal(context);
  try {
    exec_any(*terminal, command);
  } catch (const Error& error) {
    if (error.confirmed() == 0) {
      throw;
    }
    throw to_failure(error, fmt::format("Confirmed: {}.", describe_range(target.area, target.first,
                                                                         error.confirmed())));
  }
}

void change(const Context& context, const AnyCommand& command, const CellRange& target,
            std::string_view verb) {
  exec_write(context, command, target);
  const auto [area, first, count] = target;
  if (area == Area::numeral && first <= last_clock_reading && first + count > first_clock_entry) {
    context.console().note(
        fmt::format("Numerals {}-{} show the clock; the terminal leaves them as they are.",
                    first_clock_entry, last_clock_reading));
  }
  context.report(Json::object({{"area", to_string(area)}, {"first", first}, {"written", count}}),
                 fmt::format("{} {}.", verb, describe_range(area, first, count)));
}

void run_write(const Context& context, const WriteArguments& arguments) {
  const auto count = static_cast<int>(arguments.values.size());
  if (!arguments.typing.given()) {
    change(context, make_write(arguments, context.settings()),
           {arguments.area, arguments.first, count}, "Wrote");
    return;
  }
  if (arguments.op) {
    throw BadInput{"--op works on plain words, without --type or --decimals"};
  }
  const TypedCells typed{context, arguments.area, arguments.typing};
  change(context, typed.write(arguments.first, arguments.values, arguments.verify),
         {arguments.area, arguments.first, count * typed.width()}, "Wrote");
}

void run_fill(const Context& context, const FillArguments& arguments) {
  const CellRange target{arguments.area, arguments.first, arguments.last - arguments.first + 1};
  const auto make_fill = [&arguments]() -> AnyCommand {
    if (arguments.area == Area::bit) {
      return FillBits{arguments.first, arguments.last, parse_boolean(arguments.value),
                      arguments.verify};
    }
    return FillWords{arguments.first, arguments.last, parse_word(arguments.value),
                     arguments.verify};
  };
  change(context, explain_as("VALUE", make_fill), target, "Filled");
}

void run_clear(const Context& context, const ClearArguments& arguments) {
  const Area area = arguments.area;
  if (arguments.all ? arguments.first.has_value() : !arguments.last) {
    throw BadInput{"give either FIRST and LAST, or --all"};
  }
  if (arguments.all) {
    exec_once(context, Clear{.area = area, .all = true, .verify = arguments.verify});
    context.report(Json::object({{"area", to_string(area)}, {"all", true}}),
                   fmt::format("Cleared all writable {}s.", to_string(area)));
    return;
  }
  const Clear clear{
      .area = area, .first = *arguments.first, .last = *arguments.last, .verify = arguments.verify};
  change(context, clear, {area, clear.first, clear.last - clear.first + 1}, "Cleared");
}

constexpr const char* verify_help = "Read the data back, and exit with 1 if it differs";

void add_write(Command& root) {
  const Choices<WordOp> ops{
      {"and", WordOp::bit_and}, {"or", WordOp::bit_or}, {"xor", WordOp::bit_xor}};
  Command& command = root.add_subcommand("write", "Write words, numerals, strings or bits");
  auto& arguments = command.make<WriteArguments>();
  command
      .describe(
          "Each value goes to the next address, so quote text that has spaces. Strings are "
          "padded to --length, and only 0-499 can be written. A long write is not atomic: a "
          "failure says how much is confirmed.")
      .argument(choice(arguments.area, area_choices()), area_help)
      .argument(parsed("FIRST", arguments.first, parse_address), "The first address")
      .argument(texts("VALUE", arguments.values),
                "0 to 65535 for a word, a signed number for a numeral, text for a string, and 1, "
                "0, on or off for a bit",
                Occurs::at_least_once)
      .option("--op", choice(arguments.op, ops), "Combine words with those that the terminal holds")
      .flag("--verify", arguments.verify, verify_help)
      .example("ptlink --port /dev/ttyUSB0 write word 10 0x0123 0x8000")
      .example("ptlink --port /dev/ttyUSB0 write word 20 0x0004 --op or")
      .example("ptlink --port COM3 write numeral 142 -15 --verify")
      .example("ptlink --port COM3 write string 3 \"Tank 2\"")
      .example("ptlink --port COM3 write string 4 -- \"--- empty ---\"")
      .example("ptlink --port COM3 write word 30 23.7 --type float32")
      .action([&arguments](Context& context) { run_write(context, arguments); });
  add_type_options(command, arguments.typing);
}

void add_fill(Command& root) {
  Command& command = root.add_subcommand("fill", "Put one value in a range of words or bits");
  auto& fill = command.make<FillArguments>();
  command.argument(parsed("FIRST", fill.first, parse_address), "The first address")
      .argument(parsed("LAST", fill.last, parse_address), "The last address, which is included")
      .argument(text("VALUE", fill.value), "0 to 65535 for words, and 1, 0, on or off for bits")
      .option("--area", choice(fill.area, Choices<Area>::named({Area::word, Area::bit})),
              "Default: word")
      .flag("--verify", fill.verify, verify_help)
      .example("ptlink --port /dev/ttyUSB0 fill 1000 1999 0")
      .example("ptlink --port COM3 --model ns fill --area bit 0 255 on")
      .action([&fill](Context& context) { run_fill(context, fill); });
}

void add_clear(Command& root) {
  Command& command = root.add_subcommand("clear", "Clear numerals, strings, bits or an NS's words");
  auto& arguments = command.make<ClearArguments>();
  command.describe("Numbers become 0, strings spaces and bits off. For an NT's words, use fill.")
      .argument(choice(arguments.area, area_choices()), area_help)
      .argument(parsed("FIRST", arguments.first, parse_address), "The first entry",
                Occurs::at_most_once)
      .argument(parsed("LAST", arguments.last, parse_address), "The last entry, which is included",
                Occurs::at_most_once)
      .flag("--all", arguments.all, "Clear the whole table, in place of FIRST and LAST")
      .flag("--verify", arguments.verify, verify_help)
      .example("ptlink --port /dev/ttyUSB0 clear numeral 0 99")
      .example("ptlink --port COM3 clear string --all")
      .example("ptlink --port COM3 --model ns clear word 1000 1999")
      .action([&arguments](Context& context) { run_clear(context, arguments); });
}

}  // namespace

void add_table_commands(Command& root) {
  add_write(root);
  add_fill(root);
  add_clear(root);
}

}  // namespace ptlink::cli

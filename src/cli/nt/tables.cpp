// read, write, fill and clear.

#include <fmt/format.h>

#include "cli/nt/cells.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/subcommands.hpp"

namespace ptlink::cli {
namespace {

using Align = Table::Align;

struct ReadArguments {
  Area area = Area::word;
  int first = 0;
  int count = 1;
};

struct WriteArguments {
  Area area = Area::word;
  int first = 0;
  std::vector<std::string> values{};
  std::optional<WordOp> op{};
  bool verify = false;
};

struct ClearArguments {
  Area area = Area::numeral;
  std::optional<int> first{};
  std::optional<int> last{};
  bool all = false;
  bool verify = false;
};

// What a read found, for JSON and for people.
struct Reading {
  std::vector<Json> values;
  Table table;
};

template <typename Read>
typename Read::Result fetch(const Context& context, const ReadArguments& arguments) {
  const Read read{.first = arguments.first, .count = arguments.count};
  check(read, context.memory_link_options());
  return read_with_progress(context, *connect_terminal(context), arguments.area, read);
}

Reading read_area(const Context& context, const ReadArguments& arguments) {
  const bool has_hex = arguments.area == Area::word || arguments.area == Area::numeral;
  Reading reading{{},
                  Table{{{std::string{to_string(arguments.area)}, Align::right},
                         {"value", has_hex ? Align::right : Align::left},
                         {has_hex ? "hex" : ""}}}};
  int address = arguments.first;
  const auto add = [&](const Json& value, const std::string& shown, const std::string& hex = {}) {
    reading.values.push_back(value);
    reading.table.add_row({std::to_string(address++), shown, hex});
  };

  switch (arguments.area) {
    case Area::word:
      for (const std::uint16_t word : fetch<ReadWords>(context, arguments)) {
        add(word, std::to_string(word), fmt::format("0x{:04X}", word));
      }
      break;
    case Area::numeral:
      for (const Numeral numeral : fetch<ReadNumerals>(context, arguments)) {
        const std::int64_t number = require_number(address, numeral, context.settings().numerals);
        add(number, std::to_string(number), fmt::format("0x{:08X}", numeral.raw));
      }
      break;
    case Area::string:
      for (const std::string& string : fetch<ReadStrings>(context, arguments)) {
        add(string, string);
      }
      break;
    case Area::bit:
      for (const bool bit : fetch<ReadBits>(context, arguments)) {
        add(bit, bit ? "on" : "off");
      }
      break;
  }
  return reading;
}

void run_read(const Context& context, const ReadArguments& arguments) {
  const Reading reading = read_area(context, arguments);
  context.report(Json::object({{"area", to_string(arguments.area)},
                               {"first", arguments.first},
                               {"values", reading.values}}),
                 reading.table);
}

template <typename Parse>
auto parse_values(const WriteArguments& arguments, Parse parse) {
  std::vector<decltype(parse(""))> values;
  values.reserve(arguments.values.size());
  int address = arguments.first;
  for (const std::string& value : arguments.values) {
    values.push_back(
        explain_as(describe_range(arguments.area, address++, 1), [&] { return parse(value); }));
  }
  return values;
}

AnyCommand make_write(const WriteArguments& arguments, const Settings& settings) {
  const int first = arguments.first;
  const bool verify = arguments.verify;
  if (arguments.area == Area::word) {
    return WriteWords{.first = first,
                      .values = parse_values(arguments, parse_word),
                      .op = arguments.op.value_or(WordOp::overwrite),
                      .verify = verify};
  }
  if (arguments.op) {
    throw BadInput{"--op works on words only"};
  }
  if (arguments.area == Area::numeral) {
    const auto parse = [&](std::string_view text) {
      return parse_numeral(text, settings.numerals);
    };
    return WriteNumerals{
        .first = first, .values = parse_values(arguments, parse), .verify = verify};
  }
  if (arguments.area == Area::bit) {
    return WriteBits{
        .first = first, .values = parse_values(arguments, parse_boolean), .verify = verify};
  }
  WriteBatch batch;
  int entry = first;
  for (const std::string& string : arguments.values) {
    batch.writes.emplace_back(WriteString{
        .entry = entry++, .text = string, .length = settings.string_length, .verify = verify});
  }
  return batch;
}

// The items that a write changes.
struct Target {
  Area area;
  int first;
  int count;
};

void exec_write(const Context& context, const AnyCommand& command, const Target& target) {
  check(command, context.memory_link_options());
  TerminalConnection terminal = connect_terminal(context);
  try {
    std::visit([&terminal](const auto& write) { terminal->exec(write); }, command);
  } catch (const Error& error) {
    if (error.confirmed() == 0) {
      throw;
    }
    throw to_failure(error, fmt::format("Confirmed: {}.", describe_range(target.area, target.first,
                                                                         error.confirmed())));
  }
}

void change(const Context& context, const AnyCommand& command, const Target& target,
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
  change(context, make_write(arguments, context.settings()),
         {arguments.area, arguments.first, static_cast<int>(arguments.values.size())}, "Wrote");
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

constexpr const char* area_help =
    "PT memory (0-9999), or the numeral (0-1999), string (0-1999) or bit (0-999) table";
constexpr const char* verify_help = "Read the data back, and exit with 1 if it differs";

void add_read(Command& root) {
  Command& command = root.add_subcommand("read", "Read words, numerals, strings or bits");
  auto& arguments = command.make<ReadArguments>();
  command.argument(choice(arguments.area, area_choices()), area_help)
      .argument(parsed("FIRST", arguments.first, parse_address), "The first address")
      .argument(integer("COUNT", arguments.count, 1, largest_count(Area::word)),
                "How many. Default: 1", Occurs::at_most_once)
      .example("ptlink --port /dev/ttyUSB0 read word 10 250")
      .example("ptlink --port COM3 --numerals bcd --json read numeral 0 45")
      .action([&arguments](Context& context) { run_read(context, arguments); });
}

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
      .action([&arguments](Context& context) { run_write(context, arguments); });
}

void add_fill(Command& root) {
  Command& command = root.add_subcommand("fill", "Put one value in a range of words");
  auto& fill = command.make<FillWords>();
  command.argument(parsed("FIRST", fill.first, parse_address), "The first word")
      .argument(parsed("LAST", fill.last, parse_address), "The last word, which is included")
      .argument(parsed("VALUE", fill.value, parse_word), "0 to 65535")
      .flag("--verify", fill.verify, verify_help)
      .example("ptlink --port /dev/ttyUSB0 fill 1000 1999 0")
      .action([&fill](Context& context) {
        change(context, fill, {Area::word, fill.first, fill.last - fill.first + 1}, "Filled");
      });
}

void add_clear(Command& root) {
  const Choices<Area> tables{
      {"numeral", Area::numeral}, {"string", Area::string}, {"bit", Area::bit}};
  Command& command = root.add_subcommand("clear", "Clear numerals, strings or bits");
  auto& arguments = command.make<ClearArguments>();
  command.describe("Numerals become 0, strings spaces and bits off. For words, use fill.")
      .argument(choice(arguments.area, tables), "The table")
      .argument(parsed("FIRST", arguments.first, parse_address), "The first entry",
                Occurs::at_most_once)
      .argument(parsed("LAST", arguments.last, parse_address), "The last entry, which is included",
                Occurs::at_most_once)
      .flag("--all", arguments.all, "Clear the whole table, in place of FIRST and LAST")
      .flag("--verify", arguments.verify, verify_help)
      .example("ptlink --port /dev/ttyUSB0 clear numeral 0 99")
      .example("ptlink --port COM3 clear string --all")
      .action([&arguments](Context& context) { run_clear(context, arguments); });
}

}  // namespace

void add_table_commands(Command& root) {
  add_read(root);
  add_write(root);
  add_fill(root);
  add_clear(root);
}

}  // namespace ptlink::cli

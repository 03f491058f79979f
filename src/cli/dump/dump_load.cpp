// dump and load.

#include <algorithm>
#include <map>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ptlink/panel/panel.hpp>

#include "base/sheet.hpp"
#include "cli/core/files.hpp"
#include "cli/core/text.hpp"
#include "cli/dump/dump_file.hpp"
#include "cli/dump/table_reader.hpp"
#include "cli/nt/cell_access.hpp"
#include "cli/nt/cells.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/subcommands.hpp"
#include "panel/layout.hpp"

namespace ptlink::cli {
namespace {

struct DumpArguments {
  std::string file{};
  Selection selection{};
};

struct LoadArguments {
  std::string file{};
  bool dry_run = false;
  bool verify = false;
};

// Adds the number of cells in each area to `object`, and returns them in words.
std::string summarise(const std::vector<Cell>& cells, Json& object) {
  std::vector<std::string> parts;
  for (const Area area : all_areas) {
    const auto count = static_cast<std::size_t>(std::ranges::count(cells, area, &Cell::area));
    object.add(fmt::format("{}s", to_string(area)), count);
    if (count > 0) {
      parts.push_back(counted(count, to_string(area)));
    }
  }
  return parts.empty() ? "nothing" : fmt::format("{}", fmt::join(parts, ", "));
}

TableContents read_tables(const Context& context, const DumpArguments& arguments) {
  TerminalConnection terminal = connect_terminal(context);
  TableContents contents;
  try {
    contents = read_selection(context, *terminal, arguments.selection);
  } catch (const Error& error) {
    throw to_failure(error, arguments.file + " was not touched.");
  }
  for (const Area area : contents.missing_tables) {
    context.console().note(fmt::format("The terminal has no {} table.", to_string(area)));
  }
  if (contents.cells.empty()) {
    throw Failure{ExitStatus::refused,
                  fmt::format("nothing could be read. {} was not touched.", arguments.file)};
  }
  return contents;
}

void run_dump(const Context& context, const DumpArguments& arguments) {
  if (arguments.file == "-") {
    throw BadInput{"dump needs the name of a file; for standard output, use read"};
  }
  explain_as("--area",
             [&] { arguments.selection.check_model(context.memory_link_options().model); });
  check_replaceable(arguments.file);
  const TableContents contents = read_tables(context, arguments);
  const std::vector<int>& unreadable = contents.unreadable_strings;
  const bool keep_old_file = !unreadable.empty() && file_exists(arguments.file);
  const std::string file =
      keep_old_file ? name_beside(arguments.file, "incomplete") : arguments.file;
  std::string text = write_dump_file(contents.cells, context.settings());
  for (const int entry : unreadable) {
    text += fmt::format("# unreadable string,{},,,\n", entry);
  }
  replace_file(file, text);

  Json object = Json::object({{"file", file}});
  const std::string summary = summarise(contents.cells, object);
  if (!unreadable.empty()) {
    object.add("unreadable_strings", unreadable);
  }
  context.report(object, fmt::format("Saved {} to {}.", summary, file));
  if (!unreadable.empty()) {
    throw Failure{
        ExitStatus::refused,
        fmt::format("the dump is incomplete: it lacks string {}. The reply was broken on every "
                    "try, as it is when the text holds CR or ESC.{}",
                    fmt::join(unreadable, ", string "),
                    keep_old_file ? fmt::format("\n{} was not touched.", arguments.file) : "")};
  }
}

// The system areas that steer the terminal. An NS's also hold its reports, which it does not put
// right once they are overwritten.
std::vector<layout::Extent> protected_areas(const Context& context) {
  const SystemAreas areas = context.system_areas();
  if (is_ns(context)) {
    return layout::extents(Panel{areas, Model::ns}.areas(), Model::ns);
  }
  if (areas.control) {
    return {{"control", *areas.control, SystemAreas::control_size}};
  }
  return {};
}

// What a cell belongs to, if that must not be loaded.
std::optional<std::string> protected_range(const Cell& cell, Model model,
                                           const std::vector<layout::Extent>& areas) {
  for (const layout::Extent& system : areas) {
    if (system.holds(cell.area, cell.address)) {
      return fmt::format("the {} area, {}", system.name,
                         describe_range(system.area, system.first, system.count));
    }
  }
  if (cell.area == Area::numeral && cell.address >= first_clock_entry &&
      cell.address <= last_clock_entry) {
    return fmt::format("the clock, numerals {}-{}", first_clock_entry, last_clock_entry);
  }
  if (cell.address >= writable_count(model, cell.area)) {
    return fmt::format("the read-only {}s, from {} up", to_string(cell.area),
                       writable_count(model, cell.area));
  }
  return std::nullopt;
}

// Returns how many cells it removed.
std::size_t remove_protected(const Context& context, std::vector<Cell>& cells) {
  const Model model = context.memory_link_options().model;
  const std::vector<layout::Extent> areas = protected_areas(context);
  std::map<std::string, std::size_t> counts;
  const std::size_t removed = std::erase_if(cells, [&](const Cell& cell) {
    const std::optional<std::string> range = protected_range(cell, model, areas);
    if (range) {
      ++counts[*range];
    }
    return range.has_value();
  });
  for (const auto& [range, count] : counts) {
    context.console().note(fmt::format("Leaving alone {} ({}).", range, counted(count, "row")));
  }
  return removed;
}

// Fails before anything is written if the terminal's tables end before the file's.
void check_table_sizes(BlockingClient& client, Model model, const std::vector<Cell>& cells) {
  std::map<Area, int> last_addresses;
  for (const Cell& cell : cells) {
    last_addresses[cell.area] = cell.address;
  }
  for (const auto& [area, last] : last_addresses) {
    bool held = false;
    if (!is_supported(
            client, [&, area = area, last = last] { held = holds_address(client, area, last); })) {
      throw Failure{ExitStatus::refused,
                    fmt::format("the file has {0}s, but the terminal has no {0} table. Nothing was "
                                "written; take those rows out.",
                                to_string(area))};
    }
    if (!held) {
      throw Failure{
          ExitStatus::refused,
          fmt::format("the file has {}, but the terminal's table ends at {}. Nothing was written.",
                      describe_range(area, last, 1), find_table_size(client, model, area) - 1)};
    }
  }
}

void check_gateway(const Context& context, BlockingClient& client, const std::vector<Cell>& cells) {
  const auto marked = std::ranges::find_if(
      cells, [](const Cell& cell) { return cell.bytes.find('\xFF') != std::string::npos; });
  if (marked != cells.end() && context.settings().strings == StringCoding::raw &&
      client.counters().telnet_commands > 0) {
    throw Failure{ExitStatus::no_link,
                  fmt::format("{} in string {}; set it to raw TCP. Nothing was written.",
                              make_error_code(Errc::telnet_mode).message(), marked->address)};
  }
}

// As many of the first cells as follow each other and fit one frame.
std::span<const Cell> first_run(std::span<const Cell> cells) {
  const Area area = cells.front().area;
  const auto most = std::min(cells.size(), static_cast<std::size_t>(wire::max_frame_count(area)));
  std::size_t size = 1;
  while (size < most && cells[size].area == area &&
         cells[size].address == cells[size - 1].address + 1) {
    ++size;
  }
  return cells.first(size);
}

void write_cells(const Context& context, const std::vector<Cell>& cells, bool verify) {
  TerminalConnection terminal = connect_terminal(context);
  const Model model = context.memory_link_options().model;
  persist(context, *terminal, [&] { check_table_sizes(*terminal, model, cells); });
  check_gateway(context, *terminal, cells);
  Progress progress{context.console()};
  for (std::size_t done = 0; done < cells.size();) {
    progress.show("Loading", done, cells.size());
    const std::span<const Cell> run = first_run(std::span{cells}.subspan(done));
    try {
      persist(context, *terminal,
              [&] { exec_any(*terminal, write_command(run, {.verify = verify})); });
    } catch (const Error& error) {
      throw to_failure(
          error,
          fmt::format("{} of {} confirmed, up to but not including {}. Loading again is safe.",
                      done, counted(cells.size(), "value"),
                      describe_range(run.front().area, run.front().address, 1)));
    }
    done += run.size();
  }
}

void run_load(const Context& context, const LoadArguments& arguments) {
  const std::string bytes = read_file_or_input(context.process(), arguments.file, max_sheet_size);
  std::vector<Cell> cells = read_dump_file(context, input_name(arguments.file), bytes);
  const std::size_t skipped = remove_protected(context, cells);
  if (!arguments.dry_run) {
    write_cells(context, cells, arguments.verify);
  }

  Json object = Json::object({{"file", arguments.file}});
  const std::string summary = summarise(cells, object);
  object.add("skipped", skipped).add("dry_run", arguments.dry_run);
  const char* loaded = arguments.verify ? "Loaded and verified" : "Loaded";
  context.report(object, fmt::format("{} {}.", arguments.dry_run ? "Would load" : loaded, summary));
}

void add_dump(Command& root) {
  Command& command = root.add_subcommand("dump", "Save PT memory and the tables to a CSV file");
  auto& arguments = command.make<DumpArguments>();
  const Binding areas{"AREA[:FIRST-LAST],...", [&arguments](std::string_view list) {
                        arguments.selection.add(list);
                      }};
  command
      .describe(
          "It finds the sizes of the tables itself, and replaces FILE only once it is "
          "complete. All of it takes minutes at 9600 baud.")
      .argument(text("FILE", arguments.file),
                "Gets the columns area, address and value, and how each is stored")
      .option("--area", areas,
              "Only word, numeral, string or bit, or a range of one; may be repeated")
      .example("ptlink --port /dev/ttyUSB0 dump press.csv")
      .example("ptlink --port COM3 dump recipes.csv --area numeral,string")
      .example("ptlink --port COM3 dump part.csv --area word:100-199,300-309,bit")
      .action([&arguments](Context& context) { run_dump(context, arguments); });
}

void add_load(Command& root) {
  Command& command = root.add_subcommand("load", "Write the values of a CSV file to the terminal");
  auto& arguments = command.make<LoadArguments>();
  command
      .describe(
          "It checks the whole file first, and leaves the clock and the read-only strings "
          "alone. Give --control-area, or for an NS --system-bits and --system-words, to leave "
          "that alone too: loading it can switch or "
          "blank the screen, and sound the buzzer.")
      .argument(text("FILE", arguments.file),
                "As dump or a spreadsheet saves it, up to 8 MiB; - is standard input")
      .flag("--dry-run", arguments.dry_run, "Only check the file; needs no port")
      .flag("--verify", arguments.verify, "Read everything back, and exit with 1 if it differs")
      .example("ptlink load press.csv --dry-run")
      .example("ptlink --port /dev/ttyUSB0 --control-area 100 load press.csv --verify")
      .action([&arguments](Context& context) { run_load(context, arguments); });
}

}  // namespace

void add_dump_commands(Command& root) {
  add_dump(root);
  add_load(root);
}

}  // namespace ptlink::cli

// backup, restore and history.

#include <algorithm>
#include <functional>
#include <span>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/core/files.hpp"
#include "cli/core/text.hpp"
#include "cli/subcommands.hpp"
#include "cli/transfer/terminal.hpp"

namespace ptlink::cli {
namespace {

using transfer::Item;
using transfer::ItemKind;
using Items = std::span<const Item>;

struct TransferArguments {
  transfer::Acknowledgement acknowledgement = transfer::Acknowledgement::per_item;
  std::string file{};
  std::vector<int> screens{};
  bool confirmed = false;
  bool dry_run = false;
  bool no_verify = false;
  transfer::HistoryOrder order = transfer::HistoryOrder::time;
};

bool is_screen(const Item& item) {
  return item.kind == ItemKind::screen;
}

std::size_t total_bytes(Items items) {
  std::size_t total = 0;
  for (const Item& item : items) {
    total += item.bytes.size();
  }
  return total;
}

// "screens 1-12, 15, marks".
std::string list_items(Items items) {
  std::vector<std::string> parts;
  for (auto first = items.begin(); first != items.end();) {
    const auto breaks_run = [](const Item& one, const Item& next) {
      return !is_screen(one) || !is_screen(next) || next.number != one.number + 1;
    };
    const auto last = std::min(std::adjacent_find(first, items.end(), breaks_run), items.end() - 1);
    if (!is_screen(*first)) {
      parts.push_back(to_string(*first));
    } else {
      const bool alone = last == first && (last + 1 == items.end() || !is_screen(last[1]));
      const bool goes_on = first != items.begin() && is_screen(first[-1]);
      const char* noun = alone ? "screen " : "screens ";
      parts.push_back(fmt::format("{}{}{}", goes_on ? "" : noun, first->number,
                                  last == first ? "" : fmt::format("-{}", last->number)));
    }
    first = last + 1;
  }
  return parts.empty() ? "nothing" : fmt::to_string(fmt::join(parts, ", "));
}

Json describe_items(const TransferArguments& arguments, transfer::Model model, Items items) {
  std::vector<int> screens;
  std::vector<std::string> others;
  for (const Item& item : items) {
    if (is_screen(item)) {
      screens.push_back(item.number);
    } else {
      others.push_back(to_string(item));
    }
  }
  return Json::object({{"file", arguments.file},
                       {"model", to_lower(to_string(model))},
                       {"screens", screens},
                       {"data", others},
                       {"bytes", total_bytes(items)}});
}

std::string progress_line(const transfer::Progress& progress) {
  using Activity = transfer::Progress::Activity;
  const char* verb = progress.activity == Activity::writing ? "Writing" : "Reading";
  const std::string place = progress.total > std::max(progress.done, 1)
                                ? fmt::format(" ({} of {})", progress.done + 1, progress.total)
                                : "";
  return fmt::format("{} {}{}, {} KiB so far",
                     progress.activity == Activity::checking ? "Checking" : verb, progress.item,
                     place, progress.bytes / kibibyte);
}

transfer::Options transfer_options(const Context& context, const TransferArguments& arguments) {
  transfer::Options options{.serial = context.settings().serial,
                            .link = context.link_options(),
                            .model = transfer_model(context),
                            .acknowledgement = arguments.acknowledgement};
  options.link.heartbeat = {};  // A configuration file may set one for `watch`.
  return options;
}

// Adds a line to the report of a failure that comes once the port is open.
using Remark = std::function<std::string(const Error&)>;

template <typename Request>
typename Request::Result exec_with_progress(const Context& context, transfer::Options options,
                                            Request request, const Remark& remark = {}) {
  Progress display{context.console()};
  options.progress = [&display](const transfer::Progress& progress) {
    display.show(progress_line(progress));
  };
  auto connection = connect_transfer(context, std::move(options));
  try {
    return connection->exec(std::move(request));
  } catch (const Error& error) {
    throw to_failure(error, remark ? remark(error) : "");
  }
}

bool holds_screens(const std::string& path) {
  try {
    return std::ranges::any_of(load_backup(path).items, is_screen);
  } catch (const BadInput&) {
    return false;
  }
}

void run_backup(const Context& context, const TransferArguments& arguments) {
  const transfer::Options options = transfer_options(context, arguments);
  check_replaceable(arguments.file);
  const transfer::Backup backup =
      exec_with_progress(context, options, transfer::ReadBackup{},
                         [](const Error& /*error*/) { return "No backup was written."; });
  if (std::ranges::none_of(backup.items, is_screen)) {
    // Someone who has just fitted a new terminal may have meant `restore`.
    if (holds_screens(arguments.file)) {
      throw Failure{ExitStatus::refused,
                    fmt::format("the terminal has no screens, but {} has, and so was kept; name "
                                "another file, or use restore",
                                arguments.file)};
    }
    context.console().note("The terminal has no screens.");
  }
  replace_file(arguments.file, encode_backup(backup));
  context.report(describe_items(arguments, backup.model, backup.items),
                 fmt::format("Saved to {}: {} ({}).", arguments.file, list_items(backup.items),
                             counted(total_bytes(backup.items), "byte")));
}

void keep_only_screens(std::vector<Item>& items, const TransferArguments& arguments) {
  std::erase_if(items, [](const Item& item) { return !is_screen(item); });
  for (const int number : arguments.screens) {
    if (std::ranges::count(items, number, &Item::number) == 0) {
      throw BadInput{
          fmt::format("{} has no screen {}; it has {}", arguments.file, number, list_items(items))};
    }
  }
  std::erase_if(items, [&arguments](const Item& item) {
    return std::ranges::count(arguments.screens, item.number) == 0;
  });
}

// The write stopped in the item after the `confirmed` ones.
std::string account_for(Items items, std::size_t confirmed) {
  const std::size_t touched = std::min(confirmed + 1, items.size());
  return fmt::format(
      "Written: {}.\nIn doubt: {}.\nNot written: {}.", list_items(items.first(confirmed)),
      list_items(items.first(touched).subspan(confirmed)), list_items(items.subspan(touched)));
}

void run_restore(const Context& context, const TransferArguments& arguments) {
  const transfer::Options options = transfer_options(context, arguments);
  transfer::WriteBackup write{.backup = load_backup(arguments.file),
                              .verify = !arguments.no_verify};
  check(write, options);
  if (!arguments.screens.empty()) {
    keep_only_screens(write.backup.items, arguments);
  }
  const Items items = write.backup.items;
  const auto summary = [&arguments, &options](Items written, bool complete) {
    return describe_items(arguments, options.model, written)
        .add("dry_run", arguments.dry_run)
        .add("complete", complete);
  };
  if (arguments.dry_run) {
    context.report(summary(items, true),
                   fmt::format("{} is sound. Would write: {}.", arguments.file, list_items(items)));
    return;
  }
  if (!arguments.confirmed) {
    throw BadInput{fmt::format(
        "restore takes the terminal out of RUN and overwrites {}; add --yes to go ahead",
        list_items(items))};
  }
  exec_with_progress(context, options, write, [&](const Error& error) {
    const auto confirmed = static_cast<std::size_t>(error.confirmed());
    if (context.settings().json) {
      context.console().print(summary(items.first(confirmed), false));
    }
    return account_for(items, confirmed);
  });
  context.report(
      summary(items, true),
      fmt::format("Written{}: {}.", write.verify ? " and read back" : "", list_items(items)));
}

void run_history(const Context& context, const TransferArguments& arguments) {
  const auto records = exec_with_progress(context, transfer_options(context, arguments),
                                          transfer::ReadHistory{.order = arguments.order});
  Table table{{{"screen", Table::Align::right}, {"count", Table::Align::right}, {"message"}}};
  for (const transfer::HistoryRecord& record : records) {
    const std::string message =
        decode_text(trim_padding(record.message), context.settings().charset);
    table.add_row({std::to_string(record.screen), std::to_string(record.count), message});
    if (context.settings().json) {
      context.console().print(
          Json::object({{"screen", record.screen}, {"count", record.count}, {"message", message}}));
    }
  }
  if (records.empty()) {
    context.console().note("The history is empty.");
  } else if (!context.settings().json) {
    context.console().print(table);
  }
}

// Declares what the three subcommands share, and returns the place of their values.
TransferArguments& share_transfer_options(Command& command,
                                          void (*run)(const Context&, const TransferArguments&)) {
  const Choices<transfer::Acknowledgement> acknowledgements{
      {"item", transfer::Acknowledgement::per_item},
      {"packet", transfer::Acknowledgement::per_packet}};
  auto& arguments = command.make<TransferArguments>();
  command
      .describe(
          "It needs --model nt20m or nt600m. The terminal leaves RUN mode, and does not serve its "
          "operator, until the command ends.")
      .option("--ack", choice(arguments.acknowledgement, acknowledgements),
              "Whether the terminal acknowledges each item or each packet. Reading works either "
              "way. Default: item")
      .action([&arguments, run](Context& context) { run(context, arguments); });
  return arguments;
}

void add_backup_command(Command& root) {
  Command& command = root.add_subcommand("backup", "Save the screens of an NT20M or NT600M");
  command
      .describe(
          "It saves every screen, the marks, the system memory and the memory tables, and reads "
          "each at least twice. FILE is replaced only once the backup is complete.")
      .example("ptlink --port /dev/ttyUSB0 --model nt20m backup press.ptb");
  TransferArguments& arguments = share_transfer_options(command, run_backup);
  command.argument(text("FILE", arguments.file), "The backup to write");
}

void add_restore_command(Command& root) {
  Command& command = root.add_subcommand("restore", "Write a backup to an NT20M or NT600M");
  command
      .describe(
          "It checks all of FILE before it sends anything, and reads each item back. Screens that "
          "FILE lacks stay on the terminal.")
      .example("ptlink --port /dev/ttyUSB0 --model nt20m restore press.ptb --yes")
      .example("ptlink --model nt20m restore press.ptb --screen 12 --dry-run");
  TransferArguments& arguments = share_transfer_options(command, run_restore);
  const Binding screen{"N", [&arguments](std::string_view number) {
                         arguments.screens.push_back(parse_word(number));
                       }};
  command.argument(text("FILE", arguments.file), "The backup to read")
      .flag("--yes", arguments.confirmed, "Go ahead; required")
      .option("--screen", screen, "Write only this screen. May be repeated")
      .flag("--dry-run", arguments.dry_run, "Check FILE and list what would be written; no port")
      .flag("--no-verify", arguments.no_verify,
            "Do not read back, for a terminal that changes what it stores");
}

void add_history_command(Command& root) {
  const Choices<transfer::HistoryOrder> orders{{"time", transfer::HistoryOrder::time},
                                               {"frequency", transfer::HistoryOrder::frequency}};
  Command& command =
      root.add_subcommand("history", "Print the display history of an NT20M or NT600M");
  command.example("ptlink --port /dev/ttyUSB0 --model nt600m history --by frequency");
  TransferArguments& arguments = share_transfer_options(command, run_history);
  command.option("--by", choice(arguments.order, orders), "Which history. Default: time");
}

}  // namespace

void add_transfer_commands(Command& root) {
  add_backup_command(root);
  add_restore_command(root);
  add_history_command(root);
}

}  // namespace ptlink::cli

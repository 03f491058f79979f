#include <algorithm>

#include <fmt/format.h>

#include "cli/core/files.hpp"
#include "cli/core/text.hpp"
#include "cli/subcommands.hpp"
#include "cli/transfer/items.hpp"
#include "cli/transfer/terminal.hpp"

namespace ptlink::cli {
namespace {

struct BackupArguments {
  TransferLinkArguments link{};
  std::string file{};
  bool screens_only = false;
  bool force = false;
};

transfer::PartialBackup read_terminal(const Context& context, const BackupArguments& arguments,
                                      transfer::Options options) {
  Progress display{context.console()};
  options.progress = [&display](const transfer::Progress& progress) {
    display.show(progress_line(progress));
  };
  TransferConnection terminal = connect_transfer(context, std::move(options));
  try {
    return terminal->exec(transfer::ReadWhatIsSound{.screens_only = arguments.screens_only});
  } catch (const Error& error) {
    throw to_failure(error, "No backup was written.");
  }
}

// What would be lost if `backup` took the place of the file; empty if nothing.
std::string loss_from_replacing(const std::string& path, const transfer::Backup& backup) {
  transfer::Backup old;
  try {
    const std::string bytes =
        file_exists(path) ? read_file(path, transfer::max_backup_file_size) : "";
    if (bytes.empty()) {
      return {};
    }
    old = explain_as(path, [&bytes] { return transfer::decode_backup(bytes); });
  } catch (const Error& error) {
    return fmt::format("{}\nIt may still hold something of value", error.what());
  }
  if (old.model != backup.model) {
    return fmt::format("{} is the backup of an {}", path, to_string(old.model));
  }
  // Someone who has just fitted a new terminal may have meant `restore`.
  if (std::ranges::none_of(backup.items, is_screen) && std::ranges::any_of(old.items, is_screen)) {
    return fmt::format("the terminal has no screens, but {} has; restore would write them", path);
  }
  // Only screens state their length, so any other item that has shrunk may have been cut short.
  for (const transfer::Item& item : backup.items) {
    const auto held = std::ranges::find(old.items, item.kind, &transfer::Item::kind);
    if (!is_screen(item) && held != old.items.end() && held->bytes.size() > item.bytes.size()) {
      return fmt::format("{} has {} bytes of {}, and the new backup only {}", path,
                         held->bytes.size(), to_string(item), item.bytes.size());
    }
  }
  std::erase_if(old.items, [&backup](const transfer::Item& held) {
    return std::ranges::any_of(backup.items, [&held](const transfer::Item& item) {
      return item.kind == held.kind && item.number == held.number;
    });
  });
  return old.items.empty()
             ? ""
             : fmt::format("{} has {}, which the new backup lacks", path, list_items(old.items));
}

void run_backup(const Context& context, const BackupArguments& arguments) {
  transfer::Options options = transfer_options(context, arguments.link);
  check_replaceable(arguments.file);
  std::vector<std::string> assumed;
  options.assumed = [&assumed, note = options.assumed](const std::string& sentence) {
    note(sentence);
    assumed.push_back(sentence);
  };
  const auto [backup, missing] = read_terminal(context, arguments, options);

  std::string file = arguments.file;
  std::string complaint;
  std::vector<std::string> missing_names;
  if (!missing.empty()) {
    file = name_beside(arguments.file, "incomplete");
    complaint = fmt::format("the backup is incomplete, so {} was not touched.", arguments.file);
    for (const auto& [item, cause] : missing) {
      complaint += fmt::format("\nMissing: {} ({}).", item, cause.what());
      missing_names.push_back(item);
    }
  } else if (const std::string loss = arguments.force ? "" : loss_from_replacing(file, backup);
             !loss.empty()) {
    file = name_beside(arguments.file, "new");
    complaint = fmt::format("{}.\n{} was kept; --force replaces it.", loss, arguments.file);
  } else if (std::ranges::none_of(backup.items, is_screen)) {
    context.console().note("The terminal has no screens.");
  }
  replace_file(file, encode_backup(backup));

  Json object = describe_items(file, backup.model, backup.items);
  if (!assumed.empty()) {
    object.add("assumed", assumed);
  }
  if (!missing.empty()) {
    object.add("missing", missing_names);
  }
  context.report(object, fmt::format("Saved to {}: {} ({}).", file, list_items(backup.items),
                                     counted(total_bytes(backup.items), "byte")));
  if (!complaint.empty()) {
    throw Failure{
        missing.empty() ? ExitStatus::refused : exit_status_of(missing.front().cause.code()),
        complaint};
  }
}

}  // namespace

void add_backup_command(Command& root) {
  Command& command = root.add_subcommand("backup", "Save the screens of an NT20M or NT600M");
  auto& arguments = command.make<BackupArguments>();
  command
      .describe(
          "It saves every screen, the marks, the system memory and the memory tables, and reads "
          "each at least twice. A backup that is incomplete, or lacks something that FILE has, is "
          "saved under another name.")
      .example("ptlink --port /dev/ttyUSB0 --model nt20m backup press.ptb");
  add_transfer_link_options(command, arguments.link);
  command.argument(text("FILE", arguments.file), "The backup to write")
      .flag("--screens-only", arguments.screens_only,
            "Leave out the marks, system memory and tables")
      .flag("--force", arguments.force,
            "Replace FILE even if it has items that the terminal lacks, or is no sound backup")
      .action([&arguments](Context& context) { run_backup(context, arguments); });
}

}  // namespace ptlink::cli

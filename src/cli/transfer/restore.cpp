#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "cli/core/files.hpp"
#include "cli/subcommands.hpp"
#include "cli/transfer/items.hpp"
#include "cli/transfer/terminal.hpp"

namespace ptlink::cli {
namespace {

using transfer::Item;

struct RestoreArguments {
  TransferLinkArguments link{};
  std::string file{};
  std::vector<int> screens{};
  bool confirmed = false;
  bool dry_run = false;
  bool no_verify = false;
};

// What a restore is to write.
struct Selection {
  transfer::Backup backup{};
  bool file_is_sound = true;
};

Selection select_screens(const Context& context, const RestoreArguments& arguments) {
  const std::string file = read_file(arguments.file, transfer::max_backup_file_size);
  std::vector<std::string> damage;
  transfer::Backup backup =
      explain_as(arguments.file, [&] { return transfer::salvage_backup(file, damage); });
  for (const std::string& message : damage) {
    context.console().note(fmt::format("{}: {}", arguments.file, message));
  }
  std::vector<Item>& items = backup.items;
  std::erase_if(items, [](const Item& item) { return !is_screen(item); });
  for (const int number : arguments.screens) {
    if (std::ranges::count(items, number, &Item::number) == 0) {
      throw BadInput{fmt::format("{} has no {}screen {}; it has {}", arguments.file,
                                 damage.empty() ? "" : "sound ", number, list_items(items))};
    }
  }
  std::erase_if(items, [&arguments](const Item& item) {
    return std::ranges::count(arguments.screens, item.number) == 0;
  });
  return {.backup = std::move(backup), .file_is_sound = damage.empty()};
}

class Restoration {
 public:
  Restoration(const Context& context, const RestoreArguments& arguments, transfer::Options options,
              std::vector<Item> items)
      : context_{context},
        arguments_{arguments},
        options_{std::move(options)},
        wanted_{std::move(items)},
        display_{context.console()} {
    options_.progress = [this](const transfer::Progress& progress) {
      show(progress);
    };
  }

  void run() {
    TransferConnection terminal = connect_transfer(context_, options_, Interrupt::Turn::second);
    try {
      skip_identical(*terminal);
      write_rest(*terminal);
    } catch (const Error& error) {
      throw to_failure(error, account());
    }
    display_.show("");
    if (written_ < wanted_.size()) {
      throw Failure{ExitStatus::interrupted, "interrupted between two items\n" + account()};
    }
    const std::string written =
        fmt::format("Written{}: {}.", arguments_.no_verify || written_ == 0 ? "" : " and read back",
                    list_items(wanted_));
    context_.report(summary(true), written);
    if (!identical_.empty() && !context_.settings().json) {
      context_.console().print_line(identical_line());
    }
  }

 private:
  void skip_identical(transfer::BlockingClient& client) {
    // Reading changes nothing, so the first Ctrl-C may end it.
    const Interrupt::Guard closer{context_.interrupt(), [&client] {
                                    client.close();
                                  }};
    const std::vector<bool> same = client.exec(transfer::CompareItems{.items = wanted_});
    std::size_t index = 0;
    for (Item& item : std::exchange(wanted_, {})) {
      (same[index++] ? identical_ : wanted_).push_back(std::move(item));
    }
  }

  void write_rest(transfer::BlockingClient& client) {
    const Interrupt::Guard notice{
        context_.interrupt(), [this] {
          context_.console().note("Finishing the item in hand. A second Ctrl-C cuts it short.");
        }};
    for (; written_ < wanted_.size() && !context_.interrupt().requested(); ++written_) {
      in_hand_ = true;
      client.exec(
          transfer::WriteItems{.items = {wanted_[written_]}, .verify = !arguments_.no_verify});
      in_hand_ = false;
      bytes_before_ = bytes_moved_;
    }
  }

  void show(transfer::Progress progress) {
    if (in_hand_) {
      progress.done = static_cast<int>(written_);
      progress.total = static_cast<int>(wanted_.size());
      progress.bytes += bytes_before_;
      bytes_moved_ = progress.bytes;
    }
    display_.show(progress_line(progress));
  }

  [[nodiscard]] Json summary(bool complete) const {
    Json object = describe_items(arguments_.file, options_.model, Items{wanted_}.first(written_));
    if (!identical_.empty()) {
      std::vector<std::string> names(identical_.size());
      std::ranges::transform(identical_, names.begin(),
                             [](const Item& item) { return to_string(item); });
      object.add("identical", names);
    }
    return object.add("dry_run", false).add("complete", complete);
  }

  [[nodiscard]] std::string identical_line() const {
    return fmt::format("Already identical: {}.", list_items(identical_));
  }

  // For a restore that has stopped early. Under --json, it also prints the object.
  [[nodiscard]] std::string account() const {
    if (context_.settings().json) {
      context_.console().print(summary(false));
    }
    const Items items = wanted_;
    const std::size_t in_doubt = in_hand_ ? 1 : 0;
    return fmt::format("Written: {}.\nIn doubt: {}.\nNot written: {}.{}",
                       list_items(items.first(written_)),
                       list_items(items.subspan(written_, in_doubt)),
                       list_items(items.subspan(written_ + in_doubt)),
                       identical_.empty() ? "" : '\n' + identical_line());
  }

  const Context& context_;
  const RestoreArguments& arguments_;
  transfer::Options options_;
  std::vector<Item> wanted_;
  std::vector<Item> identical_;
  std::size_t written_ = 0;
  bool in_hand_ = false;
  Progress display_;
  std::uint64_t bytes_before_ = 0;
  std::uint64_t bytes_moved_ = 0;
};

void run_restore(const Context& context, const RestoreArguments& arguments) {
  const transfer::Options options = transfer_options(context, arguments.link);
  Selection selection = arguments.screens.empty() ? Selection{.backup = load_backup(arguments.file)}
                                                  : select_screens(context, arguments);
  check(transfer::WriteBackup{.backup = selection.backup}, options);
  const Items items = selection.backup.items;
  if (arguments.dry_run) {
    context.report(
        describe_items(arguments.file, options.model, items)
            .add("dry_run", true)
            .add("complete", true),
        fmt::format("{} is {}. Would write: {}.", arguments.file,
                    selection.file_is_sound ? "sound" : "damaged elsewhere", list_items(items)));
    return;
  }
  if (!arguments.confirmed) {
    throw BadInput{fmt::format(
        "restore takes the terminal out of RUN and overwrites {}; add --yes to go ahead",
        list_items(items))};
  }
  Restoration{context, arguments, options, std::move(selection.backup.items)}.run();
}

}  // namespace

void add_restore_command(Command& root) {
  Command& command = root.add_subcommand("restore", "Write a backup to an NT20M or NT600M");
  auto& arguments = command.make<RestoreArguments>();
  command
      .describe(
          "It checks FILE before it sends anything, skips what the terminal already holds, and "
          "reads each item back. Screens that FILE lacks stay on the terminal. The first Ctrl-C "
          "finishes the item in hand.")
      .example("ptlink --port /dev/ttyUSB0 --model nt20m restore press.ptb --yes")
      .example("ptlink --model nt20m restore press.ptb --screen 12 --dry-run");
  add_transfer_link_options(command, arguments.link);
  const Binding screen{"N", [&arguments](std::string_view number) {
                         arguments.screens.push_back(parse_word(number));
                       }};
  command.argument(text("FILE", arguments.file), "The backup to read")
      .flag("--yes", arguments.confirmed, "Go ahead; required")
      .option("--screen", screen,
              "Write only this screen, even if other items of FILE are damaged. May be repeated")
      .flag("--dry-run", arguments.dry_run, "Check FILE and list what would be written; no port")
      .flag("--no-verify", arguments.no_verify,
            "Do not read back, for a terminal that changes what it stores")
      .action([&arguments](Context& context) { run_restore(context, arguments); });
}

}  // namespace ptlink::cli

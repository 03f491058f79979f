#include "cli/subcommands.hpp"
#include "cli/transfer/terminal.hpp"

namespace ptlink::cli {
namespace {

struct HistoryArguments {
  TransferLinkArguments link{};
  transfer::HistoryOrder order = transfer::HistoryOrder::time;
};

std::vector<transfer::HistoryRecord> read_history(const Context& context,
                                                  const HistoryArguments& arguments) {
  Progress display{context.console()};
  transfer::Options options = transfer_options(context, arguments.link);
  options.progress = [&display](const transfer::Progress& progress) {
    display.show(progress_line(progress));
  };
  return connect_transfer(context, options)->exec(transfer::ReadHistory{.order = arguments.order});
}

void run_history(const Context& context, const HistoryArguments& arguments) {
  const std::vector<transfer::HistoryRecord> records = read_history(context, arguments);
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

}  // namespace

void add_history_command(Command& root) {
  const Choices<transfer::HistoryOrder> orders{{"time", transfer::HistoryOrder::time},
                                               {"frequency", transfer::HistoryOrder::frequency}};
  Command& command =
      root.add_subcommand("history", "Print the display history of an NT20M or NT600M");
  command.example("ptlink --port /dev/ttyUSB0 --model nt600m history --by frequency");
  auto& arguments = command.make<HistoryArguments>();
  add_transfer_link_options(command, arguments.link);
  command.option("--by", choice(arguments.order, orders), "Which history. Default: time")
      .action([&arguments](Context& context) { run_history(context, arguments); });
}

}  // namespace ptlink::cli

// The group `k7`, and its read, write and status.

#include "cli/k7/k7.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/subcommands.hpp"

namespace ptlink::cli {
namespace {

struct PlcWriteArguments {
  k7::Address first{};
  std::vector<std::string> values{};
};

constexpr const char* plc_address_help =
    "The first address, such as %MW100 (a word), %MB200 (a byte) or %MX001F (bit F of word 1)";

Binding plc_address(k7::Address& target) {
  return parsed("ADDRESS", target, [](std::string_view text) { return k7::parse_address(text); });
}

std::string plc_value_hex(const k7::Address& address, std::uint16_t value) {
  if (address.width == k7::Width::bit) {
    return {};
  }
  return fmt::format("0x{:0{}X}", value, address.width == k7::Width::byte ? 2 : 4);
}

void read_plc(const Context& context, const k7::Read& read) {
  const std::vector<std::uint16_t> values = connect_plc(context, read.station, read)->exec(read);

  const bool bits = read.first.width == k7::Width::bit;
  Table table{{{"address"}, {"value", Table::Align::right}, {bits ? "" : "hex"}}};
  std::vector<Json> items;
  k7::Address address = read.first;
  for (const std::uint16_t value : values) {
    table.add_row(
        {to_string(address), show_plc_value(address, value), plc_value_hex(address, value)});
    items.push_back(plc_value_json(address, value));
    ++address.index;
  }
  context.report(Json::object({{"address", to_string(read.first)}, {"values", items}}), table);
}

void write_plc(const Context& context, int station, const PlcWriteArguments& arguments) {
  const k7::Write write{.station = station,
                        .first = arguments.first,
                        .values = parse_plc_values(arguments.first, arguments.values)};
  const int count = connect_plc(context, station, write)->exec(write).confirmed;

  k7::Address last = write.first;
  last.index += count - 1;
  const std::string first = to_string(write.first);
  context.report(Json::object({{"address", first}, {"written", count}}),
                 count == 1 ? fmt::format("Wrote {}.", first)
                            : fmt::format("Wrote {} to {}.", first, to_string(last)));
}

std::string_view connection_of(const k7::Status& status) {
  if (status.local_connection) {
    return status.remote_connection ? "local and remote" : "local";
  }
  return status.remote_connection ? "remote" : "none";
}

void show_plc_status(const Context& context, int station) {
  const k7::ReadStatus read{.station = station};
  const k7::Status status = connect_plc(context, station, read)->exec(read);

  const std::string version = fmt::format("{}.{}", status.version_major, status.version_minor);
  Table table{{{""}, {""}}};
  table.add_row({"cpu", fmt::format("{} (0x{:02X})", status.cpu.empty() ? "unknown" : status.cpu,
                                    status.cpu_type)});
  table.add_row({"version", version});
  table.add_row({"mode", std::string{to_string(status.mode)}});
  table.add_row({"connection", std::string{connection_of(status)}});
  table.add_row({"bytes", fmt::format("{:02X}", fmt::join(status.bytes, " "))});
  context.report(
      Json::object({{"station", station},
                    {"cpu", status.cpu.empty() ? Json{} : Json{status.cpu}},
                    {"cpu_type", status.cpu_type},
                    {"version", version},
                    {"mode", to_string(status.mode)},
                    {"local_connection", status.local_connection},
                    {"remote_connection", status.remote_connection},
                    {"bytes", std::vector<int>(status.bytes.begin(), status.bytes.end())}}),
      table);
}

void add_k7_read(Command& group, const int& station) {
  Command& command = group.add_subcommand("read", "Read words, bytes or bits");
  auto& read = command.make<k7::Read>();
  command.argument(plc_address(read.first), plc_address_help)
      .argument(integer("COUNT", read.count, 1), "How many. Default: 1", Occurs::at_most_once)
      .example("ptlink --port /dev/ttyUSB0 k7 read %DW0 100")
      .example("ptlink --port COM3 --json k7 --station 10 read %MX001F")
      .action([&read, &station](Context& context) {
        read.station = station;
        read_plc(context, read);
      });
}

void add_k7_write(Command& group, const int& station) {
  Command& command = group.add_subcommand("write", "Write words, bytes or bits");
  auto& arguments = command.make<PlcWriteArguments>();
  command
      .describe(
          "Each value goes to the next address. A long write is not atomic: a failure says how "
          "much is confirmed.")
      .argument(plc_address(arguments.first), plc_address_help)
      .argument(texts("VALUE", arguments.values),
                "0 to 65535 for a word, 0 to 255 for a byte, and 1, 0, on or off for a bit",
                Occurs::at_least_once)
      .example("ptlink --port /dev/ttyUSB0 k7 write %MW100 0xA9F3 12")
      .example("ptlink --port COM3 k7 --station 10 write %MX001F on")
      .action([&arguments, &station](Context& context) { write_plc(context, station, arguments); });
}

void add_k7_status(Command& group, const int& station) {
  group.add_subcommand("status", "Show the PLC's type, version and mode")
      .describe("The manuals leave the mode bits open, so the raw bytes are shown too.")
      .example("ptlink --port /dev/ttyUSB0 k7 --station 1 status")
      .action([&station](Context& context) { show_plc_status(context, station); });
}

}  // namespace

void add_k7_commands(Command& root) {
  Command& group = root.add_subcommand("k7", "Drive an IMO K7 or LS MASTER-K PLC, or simulate one");
  int& station = group.make<int>();
  group
      .describe(
          "The PLC's port must be set to the dedicated protocol. The options of the link apply, "
          "and --no-checksum leaves out the BCC; those of the terminal do not. In a Windows batch "
          "file, write each % as %%.")
      .option("--station", integer("N", station, 0, k7::max_station),
              "The PLC's station number, in decimal. Default: 0")
      .example("ptlink --port sim --trace k7 read %MW100 2")
      .example("ptlink --port /dev/ttyUSB0 k7 --station 1 status");
  add_k7_read(group, station);
  add_k7_write(group, station);
  add_k7_monitor(group, station);
  add_k7_status(group, station);
  add_k7_sim(group, station);
}

}  // namespace ptlink::cli

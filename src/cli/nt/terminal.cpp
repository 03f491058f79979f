#include "cli/nt/terminal.hpp"

#include <ctime>
#include <utility>

#include "cli/platform/platform.hpp"

namespace ptlink::cli {
namespace {

void read_one(BlockingClient& client, Area area, int address) {
  switch (area) {
    case Area::word:
      client.exec(ReadWords{.first = address});
      break;
    case Area::numeral:
      client.exec(ReadNumerals{.first = address});
      break;
    case Area::string:
      client.exec(ReadRawStrings{.first = address});
      break;
    case Area::bit:
      client.exec(ReadBits{.first = address});
      break;
  }
}

}  // namespace

sim::TerminalOptions simulated_terminal_options(const Context& context) {
  const Options options = context.memory_link_options();
  return {.model = options.model,
          .response = options.response != ResponseSwitch::off,
          .charset = options.charset,
          .strings = options.strings,
          .areas = context.system_areas(),
          .clock = local_time()};
}

DeviceFactory simulated_terminal(const Context& context) {
  return [&context] {
    return std::make_unique<sim::Terminal>(simulated_terminal_options(context));
  };
}

TerminalConnection connect_terminal(const Context& context) {
  return connect_terminal(context, context.memory_link_options());
}

TerminalConnection connect_terminal(const Context& context, Options options) {
  return {context, std::move(options), simulated_terminal(context)};
}

bool holds_address(BlockingClient& client, Area area, int address) {
  try {
    read_one(client, area, address);
    return true;
  } catch (const Error& error) {
    if (error.code() != TerminalError::out_of_range) {
      throw;
    }
    return false;
  }
}

int find_table_size(BlockingClient& client, Model model, Area area) {
  int refused = readable_count(model, area);
  if (refused == 0 || holds_address(client, area, refused - 1)) {
    return refused;
  }
  int held = 0;
  while (refused - held > 1) {
    const int middle = (held + refused) / 2;
    (holds_address(client, area, middle - 1) ? held : refused) = middle;
  }
  return held;
}

DateTime local_time() {
  constexpr int tm_first_year = 1900;
  constexpr int last_second = 59;  // A leap second is 60.
  const std::tm now = to_local_time(std::time(nullptr));
  return {.year = tm_first_year + now.tm_year,
          .month = now.tm_mon + 1,
          .day = now.tm_mday,
          .hour = now.tm_hour,
          .minute = now.tm_min,
          .second = std::min(now.tm_sec, last_second)};
}

}  // namespace ptlink::cli

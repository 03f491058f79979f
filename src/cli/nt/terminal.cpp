#include "cli/nt/terminal.hpp"

#include <chrono>
#include <utility>

#include <fmt/format.h>

#include "cli/nt/cell_access.hpp"
#include "cli/tags/tag_options.hpp"
#include "hmi/sim/simulated_tags.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::cli {
namespace {

// Returns once the link is up, or `limit` has passed.
void await_link(BlockingClient& client, std::chrono::milliseconds limit) {
  using std::chrono::milliseconds;
  const auto deadline = std::chrono::steady_clock::now() + limit;
  bool up = false;
  while (true) {
    const auto left = std::chrono::ceil<milliseconds>(deadline - std::chrono::steady_clock::now());
    // An `up` may be left from an earlier outage, so the events behind it count too.
    const std::optional<Event> event = client.next_event(up ? milliseconds{0} : left);
    if (!event || left.count() <= 0) {
      return;
    }
    if (const auto* link = std::get_if<LinkEvent>(&*event)) {
      up = link->up;
    }
  }
}

// A gateway's session may have wedged, if it has answered before. The client then opens a new one.
bool may_mend(const Context& context, BlockingClient& client, std::error_code error) {
  const bool may_be_wedged =
      error == Errc::no_answer && context.port_is_remote() && client.counters().frames_received > 0;
  return error == Errc::link_lost || may_be_wedged;
}

}  // namespace

void persist(const Context& context, BlockingClient& client, const std::function<void()>& step) {
  const LinkOptions& link = context.settings().link;
  bool met_silence = false;
  for (int failures = 0;; ++failures) {
    try {
      step();
      return;
    } catch (const Error& error) {
      // Silence has had all its tries already, so it gets only one new connection.
      const bool silent_again = error.code() == Errc::no_answer && std::exchange(met_silence, true);
      if (failures == link.retries || silent_again || !may_mend(context, client, error.code())) {
        throw;
      }
      context.console().note(fmt::format("Waiting to carry on after: {}", error.what()));
    }
    await_link(client, link.max_reconnect_delay);
  }
}

bool is_supported(BlockingClient& client, const std::function<void()>& step) {
  const std::uint64_t unknown_before = client.counters().unknown_commands;
  try {
    step();
  } catch (const Error&) {
    // Noise can draw `ER 01` too, so the code alone is no proof.
    if (client.counters().unknown_commands == unknown_before) {
      throw;
    }
  }
  return client.counters().unknown_commands == unknown_before;
}

bool is_ns(const Context& context) {
  return context.settings().model == TerminalModel::ns;
}

Model other_family(Model model) {
  return model == Model::ns ? Model::nt31 : Model::ns;
}

int first_screen(const Context& context) {
  return traits_of(context.memory_link_options().model).system.first_screen;
}

std::string describe_notice_start(const Context& context) {
  const NoticeStart start = context.settings().notice_start;
  return fmt::format("$B{} and $W{}", start.bits, start.words);
}

sim::TerminalOptions simulated_terminal_options(const Context& context) {
  return terminal_options(hmi_options(context), computer_time());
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

bool ping_shows_mode(BlockingClient& client, Model model) {
  return is_supported(client, [&client] { client.exec(Ping{}); }) && model != Model::ns;
}

bool holds_address(BlockingClient& client, Area area, int address) {
  try {
    read_cells(client, {.area = area, .first = address});
    return true;
  } catch (const Error& error) {
    // An ESC or CR in its text breaks the reply of a string that is there.
    if (area == Area::string && error.code() == Errc::damaged_reply) {
      return true;
    }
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

DateTime computer_time() {
  return DateTime::from(std::chrono::system_clock::now());
}

}  // namespace ptlink::cli

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/strings.hpp"
#include "cli/nt/event_report.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/subcommands.hpp"
#include "cli/tags/notified_tags.hpp"
#include "cli/tags/tag_options.hpp"
#include "hmi/tags/types.hpp"

namespace ptlink::cli {
namespace {

constexpr std::chrono::milliseconds watch_heartbeat{2000};
constexpr std::chrono::milliseconds reader_check_interval{100};

bool is_notification(const Event& event) {
  return !std::holds_alternative<EventsLost>(event) && !std::holds_alternative<LinkEvent>(event);
}

void print_event(const Context& context, const Panel& panel, const hmi::TagTable& tags,
                 const Event& event) {
  EventReport report = report_event(event, panel, context.settings().numerals);
  const std::vector<TagReading> readings = notified_tags(tags, event, hmi_options(context));
  if (!readings.empty()) {
    report.object.add("tags", to_json(readings));
    report.text += "; " + to_line(readings);
  }
  const DateTime now = computer_time();
  context.report(report.object, fmt::format("{:02}:{:02}:{:02}  {:7}  {}", now.hour, now.minute,
                                            now.second, report.kind, report.text));
}

// Silence would otherwise look like an operator who does nothing.
void note_notice_start(const Context& context, const hmi::TagTable& tags) {
  std::vector<std::string> unheard;
  for (const std::size_t index : tags.listed()) {
    const Tag& tag = tags[index];
    const bool is_operators = tag.role == TagRole::input || hmi::is_button(tag.role);
    if (is_operators && below_notice_start(tag, hmi_options(context))) {
      unheard.push_back(quote(tag.name));
    }
  }
  const std::string rule =
      fmt::format("An NS notifies only from its notice start up, taken to be {}.",
                  describe_notice_start(context));
  if (!unheard.empty()) {
    context.console().note(fmt::format("{} So watch will not see {}; serve polls such tags.", rule,
                                       fmt::join(unheard, ", ")));
  } else if (is_ns(context) && context.process().errors_to_terminal) {
    context.console().note(rule);
  }
}

// Something talks, yet each request but the one in flight has timed out.
bool talks_without_answering(const Counters& counters) {
  return counters.frames_received > 0 && counters.timeouts > 0 &&
         counters.frames_sent <= counters.timeouts + 1;
}

// The other family's notifications would be printed with wrong addresses. Such a terminal refuses
// the opening read, which shows only as a timeout, so this asks again for the cause.
void require_right_family(BlockingClient& client) {
  try {
    client.exec(Ping{});
  } catch (const Error& error) {
    if (error.code() == Errc::wrong_model) {
      throw;
    }
  }
}

void run_watch(const Context& context, std::optional<int> wanted) {
  Options options = context.memory_link_options();
  options.link.heartbeat = context.settings().heartbeat.value_or(watch_heartbeat);
  options.skip_old_input = true;
  const Panel panel{context.system_areas(), options.model};
  const hmi::TagTable tags = load_any_tags(context);
  TerminalConnection terminal = connect_terminal(context, options);
  if (context.process().errors_to_terminal) {
    context.console().note(fmt::format("Watching {}. Ctrl-C stops.", context.port()));
  }
  note_notice_start(context, tags);

  bool may_ask = options.link.heartbeat.count() > 0;
  // The wait fails only once Ctrl-C has closed the client, and its last events are taken.
  std::error_code closed;
  while (!closed && wanted != 0) {
    context.console().check_reader();
    const std::optional<Event> event = terminal->next_event(reader_check_interval, closed);
    if (event) {
      print_event(context, panel, tags, *event);
      if (wanted && is_notification(*event)) {
        --*wanted;
      }
    }
    if (may_ask && talks_without_answering(terminal->counters())) {
      may_ask = false;
      require_right_family(*terminal);
    }
  }
  if (wanted > 0) {
    throw Failure{ExitStatus::interrupted, "interrupted"};
  }
}

}  // namespace

void add_watch_command(Command& root) {
  Command& command = root.add_subcommand("watch", "Print what the operator does, as it happens");
  auto& count = command.make<std::optional<int>>();
  command
      .describe(
          "It carries on when the port or the terminal goes away, and says so, and also where "
          "notifications may be missing. Given the system areas, it names the screen, status "
          "and windows. Given --tags, it adds their names and values.")
      .describe(
          "An NS notifies only from the notice start that its project sets: usually from bit and "
          "word 16384 up.")
      .option("--count", integer("N", count, 1), "Stop after N notifications from the terminal")
      .example("ptlink --port /dev/ttyUSB0 watch --control-area 100 --notify-area 110")
      .example("ptlink --port COM3 --json watch --count 1")
      .action([&count](Context& context) { run_watch(context, count); });
}

}  // namespace ptlink::cli

// Requests run on the tool's thread, and another passes the events on. Each standard stream has a
// thread of its own too, so that no reader or writer can hold up the link or the end.

#include <atomic>
#include <future>
#include <thread>
#include <utility>

#include <ptlink/hmi/hmi.hpp>

#include "cli/core/line_reader.hpp"
#include "cli/core/line_writer.hpp"
#include "cli/core/text.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/subcommands.hpp"
#include "cli/tags/serve_protocol.hpp"
#include "cli/tags/tag_options.hpp"
#include "hmi/option_names.hpp"

namespace ptlink::cli {
namespace {

constexpr std::chrono::milliseconds stop_check_interval{100};
// How long pending values get at the end of the input.
constexpr std::chrono::milliseconds final_sync_time = std::chrono::seconds{5};
// How long they get once it is told to stop, and how long a stream gets to take the last lines.
constexpr std::chrono::milliseconds parting_time = std::chrono::seconds{1};
// The unread bytes that a stream may have before no more are added.
constexpr std::size_t max_backlog = mebibyte;

// Standard error. It never waits, and leaves out the trace lines that a slow reader has no room
// for.
class ServeLog {
 public:
  explicit ServeLog(const Process& process) : writer_{process, &Console::note} {}
  ServeLog(const ServeLog&) = delete;
  ServeLog& operator=(const ServeLog&) = delete;
  ~ServeLog() {
    tell_of_gap();
    static_cast<void>(writer_.await_backlog(0, parting_time));
  }

  void trace(std::string_view line) {
    if (writer_.await_backlog(max_backlog, std::chrono::milliseconds{0})) {
      note(line);
    } else {
      ++left_out_;
    }
  }

  void note(std::string_view line) {
    tell_of_gap();
    writer_.put(std::string{line});
  }

 private:
  void tell_of_gap() {
    if (const std::size_t count = std::exchange(left_out_, 0); count > 0) {
      writer_.put("ptlink: left out " + counted(count, "trace line"));
    }
  }

  LineWriter writer_;
  std::size_t left_out_ = 0;
};

class TagService {
 public:
  TagService(const Context& context, Hmi& hmi)
      : context_{context},
        hmi_{hmi},
        output_{context.process(), &Console::print_line},
        events_{&TagService::pass_events_on, this} {}
  TagService(const TagService&) = delete;
  TagService& operator=(const TagService&) = delete;
  ~TagService() { close(); }

  // Throws `Failure` if it ends with something left undone.
  void run() {
    LineReader input{context_.process(), max_request_size};
    answer_requests(input);
    const std::optional<Failure> unconfirmed = confirm_the_rest();
    close();
    const bool flushed = await_or_part(
        [this](std::chrono::milliseconds time) { return output_.await_backlog(0, time); });
    if (unconfirmed) {
      throw Failure{*unconfirmed};
    }
    if (const std::optional<Failure> failure = output_.failure()) {
      throw Failure{*failure};
    }
    if (!flushed) {
      throw Failure{ExitStatus::interrupted, "interrupted; the last lines of output were not read"};
    }
    if (!input.failure().empty()) {
      throw Failure{ExitStatus::refused, input.failure()};
    }
  }

 private:
  [[nodiscard]] bool told_to_stop() const {
    return context_.interrupt().requested() || output_.failure() ||
           context_.process().output_abandoned();
  }

  // Waits until something is done. Once told to stop, it gives that only the parting time.
  bool await_or_part(const std::function<bool(std::chrono::milliseconds)>& done_within) const {
    while (!told_to_stop()) {
      if (done_within(stop_check_interval)) {
        return true;
      }
    }
    return done_within(parting_time);
  }

  void answer_requests(LineReader& input) {
    const RequestTarget target{.hmi = hmi_,
                               .sync = [this](std::chrono::milliseconds timeout) { sync(timeout); },
                               .changed = [this] { unconfirmed_ = true; },
                               .first_screen = first_screen(context_)};
    while (!input.ended() && !told_to_stop()) {
      const std::optional<std::string> line =
          output_.await_backlog(max_backlog, stop_check_interval) ? input.take(stop_check_interval)
                                                                  : std::nullopt;
      note_confirmation();
      if (const std::optional<Json> answer = line ? answer_request(target, *line) : std::nullopt) {
        output_.put(answer->text());
      }
    }
  }

  // A link that goes down later must not put in doubt what the terminal has confirmed by now.
  void note_confirmation() {
    if (unconfirmed_) {
      std::error_code pending;
      hmi_.sync(std::chrono::milliseconds{0}, pending);
      unconfirmed_ = static_cast<bool>(pending);
    }
  }

  // Only closing the Hmi ends its wait early, so another thread does the waiting.
  void sync(std::chrono::milliseconds timeout) {
    std::future<void> result = std::async(std::launch::async, [&] { hmi_.sync(timeout); });
    const auto done_within = [&result](std::chrono::milliseconds time) {
      return result.wait_for(time) == std::future_status::ready;
    };
    if (!await_or_part(done_within)) {
      hmi_.close();
    }
    result.get();
    unconfirmed_ = false;
  }

  std::optional<Failure> confirm_the_rest() {
    try {
      if (unconfirmed_) {
        sync(final_sync_time);
      }
      return std::nullopt;
    } catch (const Error& error) {
      const std::string message = "not all that was set is confirmed";
      if (error.code() != Errc::closed) {
        return Failure{exit_status_of(error.code()), message + ": " + error.what()};
      }
      return context_.interrupt().requested()
                 ? Failure{ExitStatus::interrupted, "interrupted; " + message}
                 : Failure{ExitStatus::no_link, "the output is closed; " + message};
    }
  }

  // While the reader is behind, changes stay in the Hmi's queue, which says so if it overflows.
  void pass_events_on() {
    for (std::error_code closed; !closed;) {
      if (!closing_ && !output_.await_backlog(max_backlog, stop_check_interval)) {
        continue;
      }
      if (const std::optional<HmiChange> change = hmi_.next_change(std::chrono::hours{1}, closed)) {
        output_.put(to_json(*change).text());
      }
    }
  }

  // Frees the port. The releases of the buttons that were held are the last events.
  void close() {
    hmi_.close();
    closing_ = true;
    if (events_.joinable()) {
      events_.join();
    }
  }

  const Context& context_;
  Hmi& hmi_;
  LineWriter output_;
  bool unconfirmed_ = false;
  std::atomic<bool> closing_ = false;
  std::thread events_;
};

void serve_tags(const Context& context, const HmiOptions& own, ServeLog& log) {
  HmiOptions options = hmi_options(context, own);
  options.client.link.trace = context.tracer([&log](std::string_view line) { log.trace(line); });
  std::vector<Tag> tags = read_tag_file(context);
  const Interrupt::Guard orderly_end{context.interrupt(), [] {
                                     }};
  const NamedDevice device{context, simulated_terminal(context)};
  Hmi hmi{device.port(), std::move(tags), options};
  TagService{context, hmi}.run();
}

void run_serve(const Context& context, const HmiOptions& options) {
  ServeLog log{context.process()};
  try {
    serve_tags(context, options, log);
  } catch (const Failure& failure) {
    // The console would wait for ever on a standard error that nobody reads.
    for (const std::string& line : failure_lines(failure.what())) {
      log.note(line);
    }
    throw Failure{failure.status(), ""};
  }
}

}  // namespace

void add_serve_command(Command& root) {
  Command& command =
      root.add_subcommand("serve", "Run the panel from its tags, for a script that speaks JSON");
  auto& options = command.make<HmiOptions>();
  command
      .describe(
          "It needs --tags. It keeps the terminal in step through outages and restarts, and starts "
          "without the port. Each line of standard input is a request, and is answered in order:\n"
          "  {\"set\":{\"temperature\":23.7,\"pump\":true}}\n"
          "  {\"get\":[\"target\"],\"id\":7}\n"
          "  {\"get\":\"all\"}\n"
          "  {\"screen\":2}\n"
          "  {\"buzzer\":\"short\"}\n"
          "  {\"sync\":true,\"timeout\":2000}\n"
          "  {\"stats\":true}")
      .describe(
          "Between the answers come events, each with its time, such as "
          "{\"event\":\"tag\",\"name\":\"jog\",\"value\":true,...}. The others are link, screen, "
          "rejected, late, restored, fault, recovered, warning and lost. A line may have up to "
          "1 MiB. At the end of the input, what is pending gets up to 5 s.")
      .option("--hold-time",
              {"MS",
               [&options](std::string_view text) {
                 store_hold_time(text, options);
               }},
              "How long a button stays held without proof from the terminal, from 50 to 60000. "
              "Default: 500, and more below 9600 baud. With 'auto', it grows up to 2000 as far as "
              "the terminal's answers need")
      .flag("--keep-clock", options.keep_clock, "Keep the terminal's clock at local time")
      .example("ptlink --port /dev/ttyUSB0 --tags tank.csv --control-area 100 serve")
      .action([&options](Context& context) { run_serve(context, options); });
  add_text_options(command, options);
}

}  // namespace ptlink::cli

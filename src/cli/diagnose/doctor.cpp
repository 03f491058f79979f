#include <algorithm>
#include <array>
#include <cctype>
#include <chrono>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ptlink/panel/panel.hpp>
#include <ptlink/version.hpp>

#include "cli/core/text.hpp"
#include "cli/diagnose/scan.hpp"
#include "cli/nt/cell_access.hpp"
#include "cli/nt/cells.hpp"
#include "cli/nt/terminal.hpp"
#include "cli/platform/platform.hpp"
#include "cli/subcommands.hpp"

namespace ptlink::cli {
namespace {

using Advice = std::vector<std::string>;
using Milliseconds = std::chrono::duration<double, std::milli>;

// What one check found.
struct CheckResult {
  std::string detail;
  Json value{};
  ExitStatus status = ExitStatus::done;
  Advice advice{};
};

Advice advice_on_port(std::error_code error) {
  if (error == std::errc::permission_denied) {
    return {"Join the group that owns the device, usually dialout, and log in again."};
  }
  if (error == Errc::port_in_use) {
    return {"Close the other program: a terminal emulator, the Support Tool or another ptlink."};
  }
  if (error == Errc::setting_refused) {
    return {"Choose line settings that both the adapter and the terminal support."};
  }
  return {"Run 'ptlink ports' for the devices that are present.",
          "For a device server, check its address, its TCP port and that it is in raw mode."};
}

Advice advice_on_silence(std::error_code error) {
  if (error == Errc::echo) {
    return {"Remove the loopback plug, or look for a short between pins 2 and 3.",
            "Use RS-232C or four-wire RS-422A, not a two-wire adapter."};
  }
  if (error == Errc::output_stalled) {
    return {"Use '--flow none', or wire RS (4) and CS (5) of the terminal."};
  }
  if (error == Errc::link_lost) {
    return {"Close any other client of the gateway, or check the adapter and its cable."};
  }
  if (error == ErrorKind::refused) {
    return {"The terminal answers, so the baud rate is right. Compare --format and --model."};
  }
  return {"Compare --baud, --format and --flow with the terminal's memory switches.",
          "Put the terminal in RUN mode, with this port set to Memory Link.",
          "Check the cable: the terminal's ground is pin 9, so no stock cable fits.",
          "'doctor --scan' tries other line settings, if the machine is stopped."};
}

bool is_hex_pairs(const std::string& bytes) {
  const auto is_digit = [](unsigned char byte) {
    return std::isxdigit(byte) != 0;
  };
  return bytes.size() % 2 == 0 && std::ranges::all_of(bytes, is_digit);
}

class Doctor {
 public:
  explicit Doctor(const Context& context)
      : context_{context}, options_{context.memory_link_options()} {}

  // Returns the status of the first failure.
  ExitStatus examine(bool scan) {
    const std::string& port = context_.port();
    report("ptlink", {fmt::format("{} on {}", version, system_name()), version});
    report("settings", {describe_settings()});
    const auto open = [&] {
      reconnect();
      return CheckResult{port + " is open", port};
    };
    if (!attempt("port", open, advice_on_port)) {
      return status_;
    }
    const auto advise = [this](std::error_code error) {
      const bool only_ping = error == Errc::no_answer && client().counters().frames_received > 0;
      return only_ping ? Advice{"Leave the system menu or the error screen at the terminal."}
                       : advice_on_silence(error);
    };
    const bool answers = attempt(
        "answer", [this] { return check_answer(); }, advise);
    if (!terminal_) {
      return status_;
    }
    if (client().counters().telnet_commands > 0) {
      report("gateway", {"it speaks Telnet, so text with the byte 0xFF cannot be written",
                         "telnet",
                         ExitStatus::refused,
                         {"Set the gateway to raw TCP, not Telnet or RFC 2217."}});
    }
    if (answers) {
      examine_terminal();
    } else if (scan && client().counters().frames_received > 0) {
      report("scan", {"not needed, since the terminal has answered at these settings"});
    } else if (scan) {
      terminal_.reset();
      report("scan", check_other_settings());
    }
    return status_;
  }

 private:
  void examine_terminal() {
    const auto advice = [](std::error_code) {
      return Advice{"Check --model, and run again with --trace to see the frames."};
    };
    // Opening the port in the middle of an earlier program's reply is no fault of the line.
    const Counters at_start = client().counters();
    const auto run = [&](std::string_view name, CheckResult (Doctor::*check)()) {
      attempt(
          name, [this, check] { return (this->*check)(); }, advice);
    };
    run("family", &Doctor::check_family);
    run("round trip", &Doctor::check_round_trip);
    if (options_.model == Model::ns) {
      report("line", check_line(at_start));
      run("memory", &Doctor::check_ns_memory);
      if (context_.settings().areas.system_bits) {
        run("system", &Doctor::check_system_bits);
      }
      report("events", explain_events());
      return;
    }
    run("comment", &Doctor::check_comment);
    // Before the strings are tried, since the wrong coding counts as damage.
    report("line", check_line(at_start));
    run("strings", &Doctor::check_strings);
    if (terminal_) {
      run("tables", &Doctor::check_tables);
    }
  }

  [[nodiscard]] std::string describe_settings() const {
    return fmt::format("{}, {}, timeout {} ms, {} retries", to_string(options_.model),
                       to_string(options_.serial), options_.link.timeout.count(),
                       options_.link.retries);
  }

  // No page promises a refusal of the other family's addresses, so silence may mean that too.
  CheckResult check_answer() {
    try {
      return ping();
    } catch (const Error& error) {
      const bool silent =
          error.code() == Errc::no_answer && client().counters().frames_received == 0;
      if (!(silent || error.code() == Errc::wrong_model) || !answers_as_other_family()) {
        throw;
      }
    }
    return ping();
  }

  CheckResult ping() {
    return {ping_shows_mode(client(), options_.model)
                ? "the terminal is in RUN mode"
                : "the terminal answers reads, but has no ping command to show its mode"};
  }

  // Its address is 9999 on an NT and 7FFF on an NS, and neither family has the other's.
  void read_last_word() {
    client().exec(ReadWords{.first = readable_count(options_.model, Area::word) - 1});
  }

  // The checks that follow then speak that family's dialect.
  bool answers_as_other_family() {
    options_.model = other_family(options_.model);
    reconnect();
    try {
      persist(context_, client(), [this] { read_last_word(); });
      return true;
    } catch (const Error& error) {
      if (exit_status_of(error.code()) == ExitStatus::interrupted) {
        throw;
      }
      return false;
    }
  }

  CheckResult check_family() {
    read_last_word();
    const bool ns = options_.model == Model::ns;
    CheckResult finding{ns ? "an NS: it takes the hex address 7FFF, which an NT does not"
                           : "an NT: it takes the decimal address 9999, which an NS does not",
                        ns ? "ns" : "nt"};
    if (ns != is_ns(context_)) {
      finding.status = ExitStatus::refused;
      finding.advice = {ns ? "Give '--model ns'." : "Give '--model nt21', nt31, nt631 or nt620."};
    }
    return finding;
  }

  // One report has an NS that did not answer for low ones.
  CheckResult check_ns_memory() {
    for (const Area area : {Area::word, Area::bit}) {
      read_cells(client(), {.area = area, .first = readable_count(Model::ns, area) - 1});
      read_cells(client(), {.area = area, .first = 0});
    }
    return {"the first and the last of $W and of $B can be read"};
  }

  CheckResult check_system_bits() {
    const Panel panel{{.system_bits = context_.settings().areas.system_bits}, Model::ns};
    if (client().exec(panel.read_status_bits()).running) {
      return {"$SB1 is on, as it is in RUN mode", true};
    }
    return {"$SB1 is off, so serve and Hmi would take the terminal for stopped",
            false,
            ExitStatus::refused,
            {"Compare --system-bits with the project, and leave the system menu.",
             "If a write has cleared the bit, restart the terminal."}};
  }

  [[nodiscard]] CheckResult explain_events() const {
    const NoticeStart start = context_.settings().notice_start;
    return {fmt::format("an NS sends none from below its notice start, taken to be {}",
                        describe_notice_start(context_)),
            Json::object({{"notice_bits", start.bits}, {"notice_words", start.words}}),
            ExitStatus::done,
            {"If no events arrive, lower 'Start Communication $B' and '$W' in the project.",
             "Give its values as --notice-bits and --notice-words; serve polls what lies below."}};
  }

  CheckResult check_round_trip() {
    constexpr std::size_t samples = 5;
    const auto bytes_so_far = [this] {
      const Counters counters = client().counters();
      return counters.bytes_sent + counters.bytes_received;
    };
    std::array<Milliseconds, samples> times{};
    std::array<std::uint64_t, samples> bytes{};
    for (std::size_t sample = 0; sample < samples; ++sample) {
      const std::uint64_t bytes_before = bytes_so_far();
      const auto start = std::chrono::steady_clock::now();
      client().exec(Ping{});
      times.at(sample) = std::chrono::steady_clock::now() - start;
      bytes.at(sample) = bytes_so_far() - bytes_before;
    }
    // Any above the fewest are notifications, noise or another host's replies.
    const Milliseconds on_wire =
        wire_time(options_.serial, static_cast<std::size_t>(std::ranges::min(bytes)));
    std::ranges::sort(times);
    const double median = times[samples / 2].count();
    return {fmt::format("{:.1f} ms, the median of {} pings; their bytes take {:.1f} ms at {} baud",
                        median, samples, on_wire.count(), options_.serial.baud),
            median};
  }

  CheckResult check_comment() {
    std::string comment;
    if (!is_supported(client(), [&] { comment = client().exec(ReadComment{}); })) {
      return {"the terminal has no command to read it"};
    }
    return {'"' + comment + '"', comment};
  }

  CheckResult check_line(const Counters& at_start) {
    const Counters counters = client().counters();
    const std::uint64_t damaged = counters.damaged_frames - at_start.damaged_frames;
    CheckResult finding{fmt::format("{} frames received, {} damaged, {} retries",
                                    counters.frames_received, damaged, counters.retries)};
    if (counters.foreign_replies > 0) {
      finding.detail += fmt::format(", {} meant for another host", counters.foreign_replies);
      finding.status = ExitStatus::no_link;
      finding.advice = {"Stop the other host, and let the gateway take one client at a time."};
    } else if (damaged + counters.retries > 0) {
      finding.status = ExitStatus::no_link;
      finding.advice = {
          "Check the cable's shield and length, lower the baud rate, or raise --timeout."};
    }
    return finding;
  }

  // Hex pairs are too long for a raw string, or else nothing but hex digits. Strings with no text
  // tell nothing.
  std::optional<StringCoding> guess_string_coding() {
    const ReadRawStrings sample{.first = 0, .count = 3};
    use_strings(StringCoding::raw);
    std::error_code error;
    const std::vector<std::string> strings = client().exec(sample, error);
    if (!error && std::ranges::all_of(strings, &std::string::empty)) {
      use_strings(context_.settings().strings);
      return std::nullopt;
    }
    if (!error && !std::ranges::all_of(strings, is_hex_pairs)) {
      return StringCoding::raw;
    }
    use_strings(StringCoding::hex);
    client().exec(sample);
    return StringCoding::hex;
  }

  void use_strings(StringCoding coding) {
    if (std::exchange(options_.strings, coding) != coding) {
      reconnect();
      // A gateway may need a moment to notice that we had left.
      persist(context_, client(), [this] { client().exec(ReadWords{}); });
    }
  }

  CheckResult check_strings() {
    const std::optional<StringCoding> found = guess_string_coding();
    if (!found) {
      return {"the first ones are empty, so their coding does not show"};
    }
    const bool hex = found == StringCoding::hex;
    const std::string coding = hex ? "hex" : "raw";
    CheckResult finding{hex ? "they look hex-coded" : "they look raw", coding};
    if (found != context_.settings().strings) {
      finding.status = ExitStatus::refused;
      finding.advice = {fmt::format("Give '--strings {}'.", coding)};
    }
    return finding;
  }

  CheckResult check_tables() {
    Json sizes = Json::object({});
    std::vector<std::string> parts;
    for (const Area area : all_areas) {
      int size = 0;
      const bool present =
          is_supported(client(), [&] { size = find_table_size(client(), options_.model, area); });
      sizes.add(fmt::format("{}s", to_string(area)), size);
      parts.push_back(present ? counted(static_cast<std::size_t>(size), to_string(area))
                              : fmt::format("no {} table", to_string(area)));
    }
    return {fmt::format("{}", fmt::join(parts, ", ")), sizes};
  }

  CheckResult check_other_settings() {
    const std::optional<SerialSettings> found = scan_line_settings(context_);
    if (!found) {
      return {"no answer with any line settings",
              {},
              ExitStatus::no_link,
              {"Clear any error screen at the terminal, then check its mode and the cable."}};
    }
    const std::string options =
        fmt::format("--baud {} --format {}", found->baud, format_name(*found));
    return {"the terminal answers at " + to_string(*found),
            options,
            ExitStatus::done,
            {fmt::format("Give '{}'.", options)}};
  }

  // Returns whether the check ran to its end.
  template <typename Check, typename Advise>
  bool attempt(std::string_view name, Check check, Advise advise) {
    try {
      report(name, check());
      return true;
    } catch (const Error& error) {
      const ExitStatus status = exit_status_of(error.code());
      if (status == ExitStatus::interrupted || status == ExitStatus::bad_input) {
        throw;
      }
      // The advice says at length what the message of a silence says in short.
      const bool silent =
          error.code() == Errc::no_answer && client().counters().frames_received == 0;
      report(name,
             {silent ? error.code().message() : error.what(), {}, status, advise(error.code())});
      return false;
    }
  }

  void report(std::string_view name, const CheckResult& finding) {
    const bool ok = finding.status == ExitStatus::done;
    status_ = status_ == ExitStatus::done ? finding.status : status_;
    context_.report(Json::object({{"check", name},
                                  {"ok", ok},
                                  {"detail", finding.detail},
                                  {"value", finding.value},
                                  {"try", finding.advice}}),
                    fmt::format("{:4}  {:10}  {}", ok ? "ok" : "FAIL", name, finding.detail));
    if (!context_.settings().json) {
      for (const std::string& advice : finding.advice) {
        context_.console().print_line(fmt::format("{:4}  {:10}  {}", "", "  try:", advice));
      }
    }
  }

  void reconnect() {
    terminal_.reset();
    terminal_.emplace(context_, options_, simulated_terminal(context_));
  }

  BlockingClient& client() { return **terminal_; }

  const Context& context_;
  Options options_;
  std::optional<TerminalConnection> terminal_;
  ExitStatus status_ = ExitStatus::done;
};

void run_doctor(const Context& context, bool scan) {
  if (scan && context.port_is_remote()) {
    throw BadInput{"--scan cannot change the line settings of a serial device server"};
  }
  const ExitStatus status = Doctor{context}.examine(scan);
  if (status != ExitStatus::done) {
    throw Failure{status, ""};
  }
}

}  // namespace

void add_doctor_command(Command& root) {
  Command& command = root.add_subcommand("doctor", "Check the port, the line and the terminal");
  bool& scan = command.make<bool>();
  command
      .describe(
          "It only reads, tells an NT from an NS whatever --model says, and says what to try for "
          "each failure. Paste its output in a bug report.")
      .flag("--scan", scan,
            "If there is no answer, try other line settings. WARNING: the terminal gets garbage, "
            "which can stop it on an error screen")
      .example("ptlink --port /dev/ttyUSB0 doctor")
      .example("ptlink --port COM3 doctor --scan")
      .action([&scan](Context& context) { run_doctor(context, scan); });
}

}  // namespace ptlink::cli

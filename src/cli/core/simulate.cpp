#include "cli/core/simulate.hpp"

#include <algorithm>
#include <limits>

#include <ptlink/link/detail/fault_kinds.hpp>

namespace ptlink::cli {
namespace {

using sim::Fault;
using sim::Faults;

std::string fault_name(const detail::FaultKind& kind) {
  std::string name{kind.name};
  std::ranges::replace(name, '_', '-');
  return name;
}

Fault parse_fault(std::string_view text) {
  std::vector<std::string> names(detail::fault_kinds().size());
  std::ranges::transform(detail::fault_kinds(), names.begin(), fault_name);
  return detail::fault_kinds()[parse_name(text, names)].fault;
}

Choices<sim::Direction> directions() {
  return {{"to-host", sim::Direction::to_host}, {"to-device", sim::Direction::to_device}};
}

ListenAddress parse_listen_address(std::string_view text) {
  ListenAddress place;
  const std::size_t colon = text.rfind(':');
  if (colon != std::string_view::npos) {
    const std::string_view address = text.substr(0, colon);
    const bool bracketed = address.starts_with('[') && address.ends_with(']');
    place.ip = bracketed ? address.substr(1, address.size() - 2) : address;
    text.remove_prefix(colon + 1);
  }
  place.port = parse_word(text);
  return place;
}

void add_fault_options(Command& command, Faults& faults) {
  command.heading("Faults, each with its chance P for a frame, such as 0.01 or 1%");
  for (const detail::FaultKind& kind : detail::fault_kinds()) {
    command.option("--" + fault_name(kind), parsed("P", faults.*kind.rate, parse_probability),
                   std::string{kind.description});
  }
  const auto parse_seed = [](std::string_view text) {
    return static_cast<std::uint64_t>(
        parse_integer(text, 0, std::numeric_limits<std::int64_t>::max()));
  };
  command.heading("More on faults")
      .option("--seed", parsed("N", faults.seed, parse_seed),
              "The same seed and traffic give the same faults. Default: 1")
      .option("--only", choice(faults.only, directions()),
              "Strike only frames that travel this way")
      .option("--delay", milliseconds(faults.delay), "The length of a delay. Default: 50")
      .option("--lateness", milliseconds(faults.lateness),
              "How late a late reply is. Default: 1500")
      .option("--outage", milliseconds(faults.outage),
              "How long a truncation, power cycle or hang-up lasts. Default: 500")
      .flag("--echo", faults.echo, "The host gets its own bytes back")
      .option("--noise", integer("N", faults.noise, 0), "Send the host N random bytes a second");
}

void add_gateway_options(Command& command, sim::GatewayOptions& gateway) {
  const Choices<sim::Newcomer> newcomers{{"waits", sim::Newcomer::waits},
                                         {"is-refused", sim::Newcomer::is_refused},
                                         {"takes-over", sim::Newcomer::takes_over},
                                         {"shares", sim::Newcomer::shares}};
  const Binding greeting{"TEXT", [&gateway](std::string_view line) {
                           gateway.greeting = std::string{line} + "\r\n";
                         }};
  command.heading("The gateway, with --listen")
      .option("--greeting", greeting, "Send this line to each client as it connects")
      .flag("--keep-input", gateway.keeps_input,
            "Hand the next client what the device sent while nobody was connected")
      .flag("--drop-output", gateway.drops_output,
            "When the client goes, drop what has yet to reach the device; see --pace")
      .flag("--telnet", gateway.telnet, "Speak Telnet, not raw TCP")
      .option("--newcomer", choice(gateway.newcomer, newcomers),
              "What a second client does. Default: waits");
}

// A server traces from the device's side. Turning that round lets all traces read alike.
std::function<void(const TraceRecord&)> host_side_tracer(const Context& context) {
  if (!context.settings().trace) {
    return {};
  }
  return [trace = context.tracer()](TraceRecord record) {
    if (record.kind == TraceRecord::Kind::sent) {
      record.kind = TraceRecord::Kind::received;
    } else if (record.kind == TraceRecord::Kind::received) {
      record.kind = TraceRecord::Kind::sent;
    }
    trace(record);
  };
}

sim::ServerOptions server_options(const Context& context, const SimulateOptions& options,
                                  std::function<void(const sim::Passage&)> observer) {
  if (options.listen && !options.pty.empty()) {
    throw BadInput{"give --pty or --listen, not both"};
  }
  sim::ServerOptions server{.path = options.pty,
                            .line = {.serial = context.settings().serial,
                                     .paced = options.pace.has_value(),
                                     .faults = options.faults,
                                     .observer = std::move(observer)},
                            .trace = host_side_tracer(context),
                            .gateway = options.gateway};
  server.line.serial.baud = options.pace.value_or(server.line.serial.baud);
  if (options.listen) {
    server.transport = sim::Transport::tcp;
    server.tcp_port = options.listen->port;
    server.address = options.listen->ip;
  } else if (!options.pty.empty()) {
    server.transport = sim::Transport::pty;
  }
  return server;
}

std::vector<InputAction> line_actions(sim::Server& server) {
  const auto calling = [&server](void (sim::Server::*member)()) {
    return [&server, member](const InputAction::Words&) {
      (server.*member)();
      return "";
    };
  };
  const auto inject = [&server](const InputAction::Words& words) {
    server.inject(parse_fault(words[0]),
                  directions().parse(words.size() > 1 ? words[1] : "to-host"));
    return "";
  };
  return {
      {"power-cycle", "Switch the device off and on", calling(&sim::Server::power_cycle)},
      {"hang-up", "Take the port away", calling(&sim::Server::hang_up)},
      {"come-back", "Offer the port again", calling(&sim::Server::come_back)},
      {"kick", "Drop the TCP connection", calling(&sim::Server::kick)},
      {"wedge", "Let nothing through the TCP connection; a new one works",
       calling(&sim::Server::wedge)},
      {"fault NAME [to-host|to-device]", "Strike one frame, as in 'fault drop-frame'", inject},
  };
}

}  // namespace

Binding listen_address(std::optional<ListenAddress>& target) {
  return parsed("[IP:]PORT", target, parse_listen_address);
}

void add_simulate_options(Command& command, SimulateOptions& options) {
  command.option("--pty", text("PATH", options.pty), "Serve on a pseudo-terminal, linked from PATH")
      .option("--listen", listen_address(options.listen),
              "Serve on TCP; port 0 picks one. Without an IP address, only this computer can "
              "connect. There is no authentication")
      .option("--pace", parsed("BAUD", options.pace, parse_baud),
              "Let bytes take their time on the wire at this rate");
  add_gateway_options(command, options.gateway);
  add_fault_options(command, options.faults);
}

Simulation::Simulation(Context& context, const SimulateOptions& options, sim::Device& device,
                       std::vector<InputAction> actions,
                       std::function<void(const sim::Passage&)> observer)
    : context_{context},
      orderly_end_{context.interrupt(),
                   [] {
                   }},
      server_{device, server_options(context, options, std::move(observer))},
      actions_{std::move(actions)} {
  for (InputAction& action : actions_) {
    action.run = [this, alone = action.run](const InputAction::Words& words) {
      return server_.act([&] { return alone(words); });
    };
  }
  std::ranges::move(line_actions(server_), std::back_inserter(actions_));
}

void Simulation::run(const std::optional<std::string>& page) {
  Json places = Json::object({{"port", server_.port()}});
  if (page) {
    places.add("web", *page);
  }
  context_.report(places, server_.port());
  if (page && !context_.settings().json) {
    context_.console().print_line(*page);
  }
  if (context_.process().errors_to_terminal) {
    context_.console().note(
        std::string{page ? "Give the first to --port, and open the second in a browser."
                         : "Give that to --port."} +
        " Type 'help' for what you can do here; Ctrl-C stops.");
  }
  run_input_actions(context_, actions_);
}

void simulate(Context& context, const SimulateOptions& options, sim::Device& device,
              const std::vector<InputAction>& actions) {
  Simulation{context, options, device, actions}.run();
}

}  // namespace ptlink::cli

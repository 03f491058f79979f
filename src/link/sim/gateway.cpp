#include "link/sim/gateway.hpp"

namespace ptlink::sim {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t max_kept = 4096;

constexpr char telnet_escape = '\xFF';
// WILL and DO suppress go-ahead, WILL and DONT echo, DO and WILL binary.
constexpr std::string_view telnet_negotiation =
    "\xFF\xFB\x03\xFF\xFD\x03\xFF\xFB\x01\xFF\xFE\x01\xFF\xFD\x00\xFF\xFB\x00"sv;

// WILL, WONT, DO and DONT name an option; the other commands have two bytes.
std::size_t size_of_command(char verb) {
  return "\xFB\xFC\xFD\xFE"sv.find(verb) != std::string_view::npos ? 3 : 2;
}

}  // namespace

std::string Gateway::welcome() {
  const std::string negotiation{options_.telnet ? telnet_negotiation : ""};
  return negotiation + to_client({}, options_.greeting + std::exchange(kept_, {}));
}

void Gateway::keep(std::string_view bytes) {
  if (options_.keeps_input) {
    kept_ += bytes.substr(0, max_kept - kept_.size());
  }
}

std::string Gateway::to_client(const ClientState& client, std::string_view bytes) const {
  std::string coded;
  for (const char byte : client.wedged ? "" : bytes) {
    coded.append(options_.telnet && byte == telnet_escape ? 2 : 1, byte);
  }
  return coded;
}

std::string Gateway::to_device(ClientState& client, std::string_view bytes) const {
  std::string data;
  std::string& command = client.telnet_command;
  for (const char byte : client.wedged ? "" : bytes) {
    if (!options_.telnet || (command.empty() && byte != telnet_escape)) {
      data += byte;
      continue;
    }
    command += byte;
    if (command.size() > 1 && command.size() == size_of_command(command[1])) {
      data.append(command[1] == telnet_escape ? 1 : 0, telnet_escape);
      command.clear();
    }
  }
  return data;
}

}  // namespace ptlink::sim

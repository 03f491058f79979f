#include "link/session/gateway_filter.hpp"

#include <algorithm>
#include <utility>

#include "base/ascii.hpp"

namespace ptlink::session {
namespace {

constexpr std::size_t max_greeting_size = 2048;

// From RFC 854. Every command starts with IAC.
namespace telnet {
constexpr char iac = '\xFF';
constexpr std::string_view negotiating_verbs = "\xFB\xFC\xFD\xFE";
constexpr std::size_t negotiation_size = 3;
constexpr unsigned char last_option = 49;
constexpr char begin_parameters = '\xFA';
constexpr std::string_view end_parameters = "\xFF\xF0";
constexpr std::size_t max_command_size = 256;
}  // namespace telnet

bool is_text(char byte) {
  return (byte >= ' ' && byte <= '~') || byte == '\t' || byte == '\n' || byte == ascii::cr;
}

bool ends_like_a_frame(std::string_view bytes) {
  constexpr std::size_t sum_and_cr = 3;
  return bytes.size() >= sum_and_cr && bytes.ends_with(ascii::cr) &&
         ascii::parse_hex(bytes.substr(bytes.size() - sum_and_cr, 2)).has_value();
}

bool negotiates(std::string_view command) {
  return telnet::negotiating_verbs.find(command[1]) != std::string_view::npos;
}

bool is_whole(std::string_view command) {
  if (command.size() < 2) {
    return false;
  }
  if (command[1] == telnet::begin_parameters) {
    return command.ends_with(telnet::end_parameters) || command.size() == telnet::max_command_size;
  }
  return !negotiates(command) || command.size() == telnet::negotiation_size;
}

// Whether these bytes can begin the negotiation that a Telnet server opens with.
bool may_open_telnet(std::string_view command) {
  if (command.size() == telnet::negotiation_size) {
    return static_cast<unsigned char>(command.back()) <= telnet::last_option;
  }
  return command.size() == 1 || negotiates(command);
}

}  // namespace

bool is_message(std::string_view bytes) {
  return std::ranges::all_of(bytes, is_text) && !ends_like_a_frame(bytes);
}

std::string_view GatewayFilter::pass(std::string_view bytes) {
  if (!greeting_ && telnet_ == Telnet::off) {
    return bytes;
  }
  passed_.clear();
  for (const char byte : bytes) {
    take_telnet(byte);
  }
  // With no LF behind it, such a line may be a notification that has lost its start.
  if (ends_like_a_frame(line_)) {
    end_greeting();
  }
  return passed_;
}

void GatewayFilter::take_telnet(char byte) {
  if (telnet_ == Telnet::off || (command_.empty() && byte != telnet::iac)) {
    // Telnet may put a NUL behind each CR.
    const bool filler = std::exchange(after_cr_, byte == ascii::cr) && byte == '\0';
    if (!filler || telnet_ != Telnet::on) {
      take_data(byte);
    }
    return;
  }

  command_ += byte;
  if (telnet_ == Telnet::possible && !may_open_telnet(command_)) {
    telnet_ = Telnet::off;
    for (const char held : std::exchange(command_, {})) {
      take_data(held);
    }
  } else if (is_whole(command_)) {
    telnet_ = Telnet::on;
    if (std::exchange(command_, {})[1] == telnet::iac) {
      take_data(telnet::iac);
    } else {
      ++commands_;
    }
  }
}

void GatewayFilter::take_data(char byte) {
  const bool follows_a_frame = byte != '\n' && ends_like_a_frame(line_);
  // Noise is mostly bytes above 127, so those pass for accented letters only behind others.
  const bool accented = static_cast<unsigned char>(byte) > ascii::max_7_bit &&
                        byte != telnet::iac && greeting_size_ > 0;
  if (greeting_ &&
      (!(is_text(byte) || accented) || follows_a_frame || ++greeting_size_ > max_greeting_size)) {
    end_greeting();
    telnet_ = telnet_ == Telnet::on ? Telnet::on : Telnet::off;
  }
  if (!greeting_) {
    passed_ += byte;
    return;
  }
  line_ += byte;
  if (byte == '\n') {
    text_ += std::exchange(line_, {});
  }
}

void GatewayFilter::end_greeting() {
  greeting_ = false;
  (ends_like_a_frame(line_) ? passed_ : text_) += line_;
  line_.clear();
}

std::string GatewayFilter::take_greeting() {
  return std::exchange(text_, {});
}

std::uint64_t GatewayFilter::take_command_count() {
  return std::exchange(commands_, 0);
}

}  // namespace ptlink::session

#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ptlink::session {

/// Whether `bytes` read as a message for people, and not as the end of a frame.
bool is_message(std::string_view bytes);

/// Takes out of one connection's input what a serial device server adds to the device's bytes: a
/// greeting ahead of the first frame, and Telnet's commands.
class GatewayFilter {
 public:
  /// Only a `remote` port can speak Telnet. On a serial one, the same bytes are noise.
  explicit GatewayFilter(bool remote) : telnet_{remote ? Telnet::possible : Telnet::off} {}

  /// Returns the device's bytes among `bytes`, valid until the next call.
  std::string_view pass(std::string_view bytes);

  /// From now on, text is damage like any other.
  void end_greeting();

  /// The text that has come since the last call.
  std::string take_greeting();
  /// How many Telnet commands have come since the last call.
  std::uint64_t take_command_count();

  [[nodiscard]] bool speaks_telnet() const { return telnet_ == Telnet::on; }

 private:
  enum class Telnet { possible, on, off };

  void take_telnet(char byte);
  void take_data(char byte);

  Telnet telnet_;
  std::string command_;  // The Telnet command in progress.
  std::uint64_t commands_ = 0;
  bool after_cr_ = false;

  bool greeting_ = true;
  std::size_t greeting_size_ = 0;
  std::string line_;  // The line of the greeting that is in progress.
  std::string text_;

  std::string passed_;
};

}  // namespace ptlink::session

// Writes to a terminal and reads back, with calls that wait.
// Usage: read_write PORT

#include <iostream>

#include <ptlink/ptlink.hpp>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: read_write PORT\n";
    return 2;
  }
  try {
    ptlink::BlockingClient pt{argv[1]};  // "/dev/ttyUSB0", "COM3" or "tcp://gateway:4001"
    pt.exec(ptlink::WriteString{.entry = 3, .text = "Füllstand"});
    pt.exec(ptlink::WriteWords{.first = 10, .values = {0x0123, 0x8000}});

    const std::vector<std::uint16_t> words = pt.exec(ptlink::ReadWords{.first = 10, .count = 250});
    std::cout << "word 10 holds " << words[0] << '\n';

    const std::optional<ptlink::Event> event = pt.next_event(std::chrono::seconds{1});
    if (event && std::holds_alternative<ptlink::TouchEvent>(*event)) {
      std::cout << "a touch in word " << std::get<ptlink::TouchEvent>(*event).word << '\n';
    }
  } catch (const ptlink::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

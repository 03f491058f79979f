// A coroutine that shows a counter in numeral 0 and reacts to three buttons in word 100.
// Usage: counter PORT

#include <iostream>

#include <asio/co_spawn.hpp>
#include <asio/io_context.hpp>
#include <asio/use_awaitable.hpp>

#include <ptlink/ptlink.hpp>

namespace {

constexpr int button_word = 100;
constexpr unsigned up_button = 0b001;
constexpr unsigned down_button = 0b010;
constexpr unsigned quit_button = 0b100;

asio::awaitable<unsigned> next_press(ptlink::Client& client) {
  while (true) {
    const ptlink::Event event = co_await client.async_receive(asio::use_awaitable);
    const auto* touch = std::get_if<ptlink::TouchEvent>(&event);
    if (touch != nullptr && touch->word == button_word && (touch->value & touch->changed) != 0) {
      co_return touch->value & touch->changed;
    }
  }
}

asio::awaitable<void> count(ptlink::Client client) {
  int counter = 0;
  unsigned pressed = 0;
  while (pressed != quit_button) {
    // A named command, because GCC 12.2 mishandles one that is built inside `co_await`.
    const ptlink::WriteNumerals show{.first = 0, .values = {ptlink::Numeral::from(counter)}};
    co_await client.async_exec(show, asio::use_awaitable);
    std::cout << "counter: " << counter << std::endl;

    pressed = co_await next_press(client);
    if (pressed == up_button) {
      ++counter;
    } else if (pressed == down_button) {
      --counter;
    }
  }
  client.close();
}

void rethrow(const std::exception_ptr& failure) {
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: counter PORT\n";
    return 2;
  }
  try {
    asio::io_context context;
    asio::co_spawn(context, count(ptlink::Client{context.get_executor(), argv[1]}), rethrow);
    context.run();
  } catch (const std::system_error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

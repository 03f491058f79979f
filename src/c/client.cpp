#include <algorithm>
#include <span>
#include <utility>

#include <fmt/format.h>

#include <ptlink/client/blocking_client.hpp>

#include "c/boundary.hpp"
#include "c/settings.hpp"
#include "memory_link/codec/model_traits.hpp"

using namespace ptlink;
using namespace ptlink::c;

struct ptlink_client {
  BlockingClient client;
  NumeralFormat numerals;
  int string_length;
};

namespace {

BlockingClient& client_of(ptlink_client* client) {
  return required(client, "client").client;
}

// A wild count must fail before the array is touched. The client checks the exact range.
template <typename Item>
std::span<Item> array_of(Area area, Item* items, size_t count, const char* name) {
  if (count == 0 || std::cmp_greater(count, largest_count(area))) {
    throw input_error(
        fmt::format("the count must be from 1 to {}, not {}", largest_count(area), count));
  }
  return {&required(items, name), count};
}

// All are converted before any is handed on, so that a failure changes nothing.
template <typename Result, typename Items, typename Convert>
std::vector<Result> converted(const Items& items, Convert convert) {
  std::vector<Result> results;
  results.reserve(items.size());
  for (const auto item : items) {
    results.push_back(convert(item));
  }
  return results;
}

Numeral to_numeral(int64_t number, NumeralFormat format) {
  if (format != NumeralFormat::raw) {
    return Numeral::from(number, numeral_coding(format));
  }
  if (!std::in_range<uint32_t>(number)) {
    throw input_error(fmt::format("a raw numeral is from 0 to {}, not {}", UINT32_MAX, number));
  }
  return {static_cast<uint32_t>(number)};
}

int64_t to_number(Numeral numeral, NumeralFormat format) {
  if (format == NumeralFormat::raw) {
    return numeral.raw;
  }
  return numeral.value(numeral_coding(format));
}

bool to_bit(uint8_t bit) {
  if (bit > 1) {
    throw input_error(fmt::format("a bit is 0 or 1, not {}", bit));
  }
  return bit == 1;
}

}  // namespace

int ptlink_client_new(const ptlink_options* options, ptlink_client** client) {
  return guarded([&] {
    ptlink_client*& made = cleared(client, "client");
    const Settings& settings = required(options, "options").settings;
    made = new ptlink_client{BlockingClient{port_of(settings), options_of(settings).client},
                             settings.numerals, settings.string_length.value_or(max_string_length)};
  });
}

int ptlink_client_close(ptlink_client* client) {
  return guarded([&] { client_of(client).close(); });
}

void ptlink_client_free(ptlink_client* client) {
  delete client;
}

int ptlink_client_ping(ptlink_client* client) {
  return guarded([&] { client_of(client).exec(Ping{}); });
}

int ptlink_client_read_words(ptlink_client* client, int first, uint16_t* words, size_t count) {
  return guarded([&] {
    const std::span output = array_of(Area::word, words, count, "words");
    const ReadWords read{.first = first, .count = static_cast<int>(count)};
    std::ranges::copy(client_of(client).exec(read), output.begin());
  });
}

int ptlink_client_write_words(ptlink_client* client, int first, const uint16_t* words,
                              size_t count) {
  return guarded([&] {
    const std::span input = array_of(Area::word, words, count, "words");
    client_of(client).exec(WriteWords{.first = first, .values = {input.begin(), input.end()}});
  });
}

int ptlink_client_read_numerals(ptlink_client* client, int first, int64_t* numerals, size_t count) {
  return guarded([&] {
    const std::span output = array_of(Area::numeral, numerals, count, "numerals");
    const ReadNumerals read{.first = first, .count = static_cast<int>(count)};
    const auto decode = [client](Numeral numeral) {
      return to_number(numeral, client->numerals);
    };
    std::ranges::copy(converted<int64_t>(client_of(client).exec(read), decode), output.begin());
  });
}

int ptlink_client_write_numerals(ptlink_client* client, int first, const int64_t* numerals,
                                 size_t count) {
  return guarded([&] {
    const std::span input = array_of(Area::numeral, numerals, count, "numerals");
    const auto encode = [format = required(client, "client").numerals](int64_t number) {
      return to_numeral(number, format);
    };
    client->client.exec(WriteNumerals{.first = first, .values = converted<Numeral>(input, encode)});
  });
}

int ptlink_client_read_bits(ptlink_client* client, int first, uint8_t* bits, size_t count) {
  return guarded([&] {
    const std::span output = array_of(Area::bit, bits, count, "bits");
    const std::vector<bool> values =
        client_of(client).exec(ReadBits{.first = first, .count = static_cast<int>(count)});
    std::ranges::copy(values, output.begin());
  });
}

int ptlink_client_write_bits(ptlink_client* client, int first, const uint8_t* bits, size_t count) {
  return guarded([&] {
    const std::span input = array_of(Area::bit, bits, count, "bits");
    client_of(client).exec(WriteBits{.first = first, .values = converted<bool>(input, to_bit)});
  });
}

int ptlink_client_read_string(ptlink_client* client, int entry, char* buffer, size_t size) {
  return guarded([&] {
    const TextOutput output{buffer, size};
    output.assign(client_of(client).exec(ReadStrings{.first = entry}).at(0));
  });
}

int ptlink_client_write_string(ptlink_client* client, int entry, const char* text) {
  return guarded([&] {
    const WriteString write{.entry = entry,
                            .text = std::string{required_text(text, "text")},
                            .length = required(client, "client").string_length};
    client->client.exec(write);
  });
}

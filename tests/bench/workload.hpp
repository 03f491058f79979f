#pragma once

// The data that the benchmarks move, and what it takes on the wire.

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <random>
#include <span>
#include <vector>

#include <ptlink/protocol/codec.hpp>

namespace ptlink::bench {

using Words = std::vector<std::uint16_t>;

inline Words random_words(std::size_t count, unsigned seed = 1) {
  std::mt19937 random{seed};
  Words words(count);
  std::ranges::generate(words, [&] { return static_cast<std::uint16_t>(random()); });
  return words;
}

inline wire::Values as_values(std::span<const std::uint16_t> words) {
  wire::Values values;
  std::ranges::copy(words, std::back_inserter(values));
  return values;
}

/// The fewest legal bytes, checksums on, that read `words`: a multiple of 100 of them.
inline std::size_t fewest_read_bytes(std::span<const std::uint16_t> words) {
  std::size_t bytes = words.size() / 100 * wire::encode_request(wire::Read{.count = 100}).size;
  for (std::size_t first = 0; first < words.size(); first += 50) {
    bytes += wire::encode_message(wire::Data{.values = as_values(words.subspan(first, 50))}).size;
  }
  return bytes;
}

/// The fewest legal bytes, checksums on, that write `words`: a multiple of 50 of them.
inline std::size_t fewest_write_bytes(std::span<const std::uint16_t> words, bool acknowledged) {
  std::size_t bytes = 0;
  for (std::size_t first = 0; first < words.size(); first += 50) {
    const wire::Write write{.values = as_values(words.subspan(first, 50))};
    bytes += wire::encode_request(write, {}, {.digits = wire::Digits::fewest}).size;
    bytes += acknowledged ? wire::encode_message(wire::Ack::write_words).size : 0;
  }
  return bytes;
}

}  // namespace ptlink::bench

// The codec beside the obvious C version of it.

#include <array>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include "heap.hpp"
#include "table.hpp"
#include "workload.hpp"

namespace ptlink::bench {
namespace {

// Enough different frames that the processor cannot learn their digits' widths.
constexpr unsigned frame_count = 1000;

unsigned sum_of(const char* bytes, int size) {
  unsigned sum = 0;
  for (int index = 0; index < size; ++index) {
    sum += static_cast<unsigned char>(bytes[index]);
  }
  return sum & 0xFFU;
}

wire::Frame encode_with_snprintf(const wire::Write& write) {
  wire::Frame frame;
  char* const out = frame.buffer.data();
  int size = std::snprintf(out, 16, "\x1BWM1%04d%02d", write.first, 50);
  for (const std::uint32_t value : write.values) {
    size += std::snprintf(out + size, 6, "%X,", value & 0xFFFFU);
  }
  --size;
  size += std::snprintf(out + size, 3, "%02X", sum_of(out, size));
  out[size] = '\r';
  frame.size = static_cast<std::size_t>(size) + 1;
  return frame;
}

wire::Data decode_with_strtoul(const wire::Frame& frame) {
  wire::Frame copy = frame;
  char* const text = copy.buffer.data();
  const int summed = static_cast<int>(frame.size) - 3;
  if (std::strtoul(text + summed, nullptr, 16) != sum_of(text, summed)) {
    throw std::runtime_error{"bad checksum"};
  }
  text[summed] = '\0';
  const std::array<char, 7> head{text[3], text[4], text[5], text[6], text[7], text[8], '\0'};
  const unsigned long first_and_count = std::strtoul(head.data(), nullptr, 10);

  wire::Data data{.first = static_cast<int>(first_and_count / 100)};
  char* next = text + 8;
  while (data.values.size() < first_and_count % 100) {
    data.values.push_back(static_cast<std::uint32_t>(std::strtoul(next + 1, &next, 16)));
  }
  return data;
}

template <typename Input, typename Action>
double nanoseconds_each(const std::vector<Input>& inputs, Action action) {
  const double total = microseconds_for([&] {
    for (const Input& input : inputs) {
      benchmark::DoNotOptimize(action(input));
    }
  });
  return total * 1000 / frame_count;
}

void codec(benchmark::State& state) {
  std::vector<wire::Request> writes;
  std::vector<wire::Frame> replies;
  for (unsigned seed = 0; seed < frame_count; ++seed) {
    const wire::Values values = as_values(random_words(50, seed));
    writes.emplace_back(wire::Write{.first = 10, .values = values});
    replies.push_back(wire::encode_message(wire::Data{.first = 10, .values = values}));
  }

  const auto encode = [](const wire::Request& write) {
    return wire::encode_request(write);
  };
  const auto c_encode = [](const wire::Request& write) {
    return encode_with_snprintf(std::get<wire::Write>(write));
  };
  const auto decode = [](const wire::Frame& reply) {
    std::error_code error;
    return wire::decode_message(reply.bytes(), {}, error);
  };
  if (encode(writes[0]).bytes() != c_encode(writes[0]).bytes() ||
      decode(replies[0]) != wire::Message{decode_with_strtoul(replies[0])}) {
    throw std::runtime_error{"the two codecs disagree"};
  }

  std::array<std::vector<double>, 4> samples;
  while (state.KeepRunning()) {
    samples[0].push_back(nanoseconds_each(writes, encode));
    samples[1].push_back(nanoseconds_each(writes, c_encode));
    samples[2].push_back(nanoseconds_each(replies, decode));
    samples[3].push_back(nanoseconds_each(replies, decode_with_strtoul));
  }
  add_row({"Encode and decode a 50-word frame", "ns", median(samples[0]) + median(samples[2]),
           "`snprintf` and `strtoul`", median(samples[1]) + median(samples[3]), at_most(0.2)});
  add_row({"Encoding alone", "ns", median(samples[0]), "`snprintf`", median(samples[1])});
  add_row({"Decoding alone", "ns", median(samples[2]), "`strtoul`", median(samples[3])});

  const std::size_t before = allocations();
  wire::FrameReader reader;
  std::string_view input = replies[0].bytes();
  std::error_code error;
  benchmark::DoNotOptimize(encode(writes[0]));
  benchmark::DoNotOptimize(wire::decode_message(reader.next(input)->bytes, {}, error));
  const auto made = static_cast<double>(allocations() - before);
  add_row({.measure = "Encoding, framing and decoding it",
           .unit = "allocations",
           .ours = made,
           .target = at_most(0)});
}
BENCHMARK(codec)->Iterations(101);

}  // namespace
}  // namespace ptlink::bench

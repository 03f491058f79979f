#include <cstdint>

#include <fmt/format.h>

#include "base/overloaded.hpp"
#include "memory_link/session/plan.hpp"

namespace ptlink::session {
namespace {

std::string on_range(std::string_view verb, Area area, std::int64_t first, std::int64_t last) {
  if (first == last) {
    return fmt::format("{} {} {}", verb, to_string(area), first);
  }
  return fmt::format("{} {}s {}-{}", verb, to_string(area), first, last);
}

std::string on_items(std::string_view verb, Area area, std::int64_t first, std::int64_t count) {
  if (count < 1) {
    return fmt::format("{} {} {}s from {}", verb, count, to_string(area), first);
  }
  return on_range(verb, area, first, first + count - 1);
}

template <typename Read>
std::string reading(Area area, const Read& read) {
  return on_items("read", area, read.first, read.count);
}

template <typename Write>
std::string writing(Area area, const Write& write) {
  return on_items("write", area, write.first, std::ssize(write.values));
}

std::string clearing(const Clear& clear) {
  return clear.all ? fmt::format("clear all {}s", to_string(clear.area))
                   : on_range("clear", clear.area, clear.first, clear.last);
}

std::string batching(const WriteBatch& batch) {
  if (batch.writes.empty()) {
    return "write nothing";
  }
  const std::string first = describe(
      std::visit([](const auto& write) { return AnyCommand{write}; }, batch.writes.front()));
  return batch.writes.size() == 1 ? first
                                  : fmt::format("{} and {} more", first, batch.writes.size() - 1);
}

}  // namespace

std::string describe(const AnyCommand& command) {
  return std::visit(
      Overloaded{
          [](const ReadWords& read) { return reading(Area::word, read); },
          [](const ReadNumerals& read) { return reading(Area::numeral, read); },
          [](const ReadStrings& read) { return reading(Area::string, read); },
          [](const ReadRawStrings& read) { return reading(Area::string, read); },
          [](const ReadBits& read) { return reading(Area::bit, read); },
          [](ReadComment) { return std::string{"read the comment"}; },
          [](Ping) { return std::string{"ping"}; },
          [](const WriteWords& write) { return writing(Area::word, write); },
          [](const WriteNumerals& write) { return writing(Area::numeral, write); },
          [](const WriteString& write) { return on_items("write", Area::string, write.entry, 1); },
          [](const WriteRawString& raw) { return on_items("write", Area::string, raw.entry, 1); },
          [](const WriteBits& write) { return writing(Area::bit, write); },
          [](const FillWords& fill) { return on_range("fill", Area::word, fill.first, fill.last); },
          [](const FillBits& fill) { return on_range("fill", Area::bit, fill.first, fill.last); },
          [](const Clear& clear) { return clearing(clear); },
          [](const WriteBatch& batch) { return batching(batch); },
          [](EnterTransmitMode) { return std::string{"enter transmit mode"}; },
      },
      command);
}

}  // namespace ptlink::session

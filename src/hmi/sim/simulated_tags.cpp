#include "hmi/sim/simulated_tags.hpp"

#include <variant>

#include "base/input_error.hpp"
#include "base/strings.hpp"
#include "hmi/tags/memory.hpp"
#include "hmi/tags/types.hpp"

namespace ptlink {
namespace {

hmi::Raw simulated_cell(const sim::Terminal& terminal, Area area, int address) {
  switch (area) {
    case Area::word:
      return {.number = terminal.word(address)};
    case Area::numeral:
      return {.number = terminal.numeral(address).raw};
    case Area::string:
      return {.text = std::string{trim_padding(terminal.raw_string(address))}};
    case Area::bit:
      break;
  }
  return {.number = terminal.bit(address) ? 1U : 0U};
}

bool enter_words(sim::Terminal& terminal, WriteWords write) {
  if (write.op == WordOp::bit_or) {
    write.values.front() |= terminal.word(write.first);
  } else if (write.op == WordOp::bit_and) {
    write.values.front() &= terminal.word(write.first);
  }
  return terminal.change_words(write.first, write.values);
}

// No notification exists for an NT's bit table.
bool enter_bit(sim::Terminal& terminal, int entry, bool on) {
  const bool running = terminal.mode() == sim::Mode::run;
  if (running) {
    terminal.set_bit(entry, on);
  }
  return running;
}

}  // namespace

sim::TerminalOptions terminal_options(const HmiOptions& options, DateTime clock) {
  return {.model = options.client.model,
          .response = options.client.response != ResponseSwitch::off,
          .charset = options.client.charset,
          .strings = options.client.strings,
          .areas = options.areas,
          .clock = clock,
          .notice_start = options.notice_start};
}

TagValue tag_value(const sim::Terminal& terminal, const Tag& tag, const HmiOptions& options) {
  const hmi::Span span = hmi::span_of(tag);
  hmi::Block block{.area = span.area, .first = span.first};
  for (int address = span.first; address < span.end(); ++address) {
    block.cells.push_back(simulated_cell(terminal, span.area, address));
  }
  return hmi::decode(tag, hmi::extract(tag, block, options).value(), options.client.charset);
}

bool push_tag(sim::Terminal& terminal, const Tag& tag, bool down) {
  if (tag.area == Area::bit && hmi::is_button(tag.role)) {  // Only an NS has those.
    return down ? terminal.touch_bit(tag.address) : terminal.release_bit(tag.address);
  }
  if (!tag.bit) {
    throw input_error("tag " + quote(tag.name) + " is no bit of a word, so it has no switch");
  }
  return down ? terminal.touch(tag.address, *tag.bit) : terminal.release(tag.address, *tag.bit);
}

bool enter_tag(sim::Terminal& terminal, Tag tag, const TagValue& value, const HmiOptions& options) {
  if (hmi::is_button(tag.role)) {
    throw input_error("tag " + quote(tag.name) + " is a button; press or tap it");
  }
  tag.min.reset();
  tag.max.reset();
  const hmi::Raw raw = hmi::encode(tag, value, options);
  switch (tag.area) {
    case Area::word:
      return enter_words(terminal, std::get<WriteWords>(hmi::write_of(tag, raw, options)));
    case Area::numeral:
      return terminal.enter_numeral(tag.address, {raw.number});
    case Area::string:
      return terminal.enter_string(tag.address, decode_text(raw.text, options.client.charset));
    case Area::bit:
      break;
  }
  if (options.client.model == Model::ns) {
    return terminal.change_bit(tag.address, raw.number != 0);
  }
  return enter_bit(terminal, tag.address, raw.number != 0);
}

}  // namespace ptlink

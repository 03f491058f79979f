#include "memory_link/session/plan.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "base/ascii.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/grammar.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::session {
namespace {

constexpr int small_bit_table = 256;

std::uint32_t raw_value(std::uint32_t value) {
  return value;
}

std::uint32_t raw_value(Numeral numeral) {
  return numeral.raw;
}

void check_line_carries(std::string_view bytes, const SerialSettings& serial) {
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    const char byte = bytes[index];
    if (serial.flow == FlowControl::xon_xoff && (byte == ascii::xon || byte == ascii::xoff)) {
      throw Error{
          Errc::text_has_flow_control,
          fmt::format("character {} of the text is {}, which the line uses for flow control",
                      index + 1, byte == ascii::xon ? "XON" : "XOFF")};
    }
    const auto code = static_cast<unsigned char>(byte);
    if (serial.data_bits < SerialSettings::default_data_bits && code > ascii::max_7_bit) {
      throw Error{
          Errc::text_not_7_bit,
          fmt::format("character {} of the text is 0x{:02X}, which a 7-bit line cannot carry",
                      index + 1, code)};
    }
  }
}

class Planner {
 public:
  Planner(std::vector<Step>& steps, const Options& options) : steps_{steps}, options_{options} {}

  void operator()(const ReadWords& read) { fetch(Area::word, read.first, read.count); }
  void operator()(const ReadNumerals& read) { fetch(Area::numeral, read.first, read.count); }
  void operator()(const ReadStrings& read) { fetch(Area::string, read.first, read.count); }
  void operator()(const ReadRawStrings& read) { fetch(Area::string, read.first, read.count); }
  void operator()(const ReadBits& read) { fetch(Area::bit, read.first, read.count); }
  void operator()(Ping /*ping*/) { add(wire::Control::ping, Step::Role::fetch); }

  void operator()(ReadComment /*read*/) {
    require_function(has(wire::grammar::comment_code), options_.model, "comment to read");
    add(wire::Control::read_comment, Step::Role::fetch);
  }

  void operator()(EnterTransmitMode /*enter*/) {
    require_function(has(wire::grammar::transmit_mode_code), options_.model,
                     "command for transmit mode");
    add(wire::Control::transmit_mode, Step::Role::change);
  }

  void operator()(const WriteWords& write) { values(Area::word, write, write.op); }
  void operator()(const WriteNumerals& write) { values(Area::numeral, write, WordOp::overwrite); }
  void operator()(const WriteBits& write) { values(Area::bit, write, WordOp::overwrite); }

  void operator()(const WriteString& write) {
    check_range(options_.model, Area::string, Access::write, write.entry, 1);
    (*this)(WriteRawString{.entry = write.entry,
                           .bytes = encode_text(write.text, options_.charset),
                           .length = write.length,
                           .verify = write.verify});
  }

  void operator()(const WriteRawString& write) {
    check_range(options_.model, Area::string, Access::write, write.entry, 1);
    check_text(write.bytes, write.length, options_.strings);
    if (options_.strings == StringCoding::raw) {
      check_line_carries(write.bytes, options_.serial);
    }
    wire::WriteText request{.entry = write.entry, .bytes = write.bytes};
    request.bytes.resize(static_cast<std::size_t>(write.length), ' ');
    change(std::move(request), {Area::string, write.entry, 1}, write.verify);
  }

  void operator()(const FillWords& fill) {
    fill_range(Area::word, {fill.first, fill.last}, fill.value, fill.verify);
  }

  void operator()(const FillBits& fill) {
    if (fills_everything()) {
      fill_range(Area::bit, {fill.first, fill.last}, fill.value ? 1 : 0, fill.verify);
      return;
    }
    const int count = checked_span(Area::bit, fill.first, fill.last).count;
    (*this)(WriteBits{.first = fill.first,
                      .values = std::vector<bool>(static_cast<std::size_t>(count), fill.value),
                      .verify = fill.verify});
  }

  void operator()(const Clear& clear) {
    if (fills_everything()) {
      const wire::Range all{.first = 0, .last = writable_count(options_.model, clear.area) - 1};
      fill_range(clear.area, clear.all ? all : wire::Range{clear.first, clear.last}, 0,
                 clear.verify);
      return;
    }
    if (clear.area == Area::word) {
      throw Error{Errc::invalid_argument, "words cannot be cleared; fill them with 0"};
    }
    if (clear.all) {
      clear_all(clear);
      return;
    }
    change(wire::Clear{clear.area, wire::Range{clear.first, clear.last}},
           checked_span(clear.area, clear.first, clear.last), clear.verify);
  }

  void operator()(const WriteBatch& batch) {
    for (const AnyWrite& write : batch.writes) {
      std::visit([this](const auto& command) { add_named(command); }, write);
    }
  }

  // Errors start with the operation; in a batch, with the write that is at fault.
  template <typename Command>
  void add_named(const Command& command) {
    try {
      (*this)(command);
    } catch (const Error& error) {
      throw Error{error.code(), fmt::format("{}: {}", describe(command), error.what())};
    }
  }

 private:
  template <typename Request>
  void add(Request request, Step::Role role) {
    Step& step = steps_.emplace_back();
    step.request = std::move(request);
    step.role = role;
  }

  [[nodiscard]] bool has(std::string_view code) const {
    return traits_of(options_.model).wire.has(code);
  }

  // Such a terminal has no commands that clear.
  [[nodiscard]] bool fills_everything() const { return has(wire::grammar::bit_fill_code); }

  void fill_range(Area area, wire::Range range, std::uint16_t value, bool verify) {
    change(wire::Fill{.range = range, .value = value, .area = area},
           checked_span(area, range.first, range.last), verify);
  }

  [[nodiscard]] wire::Read checked_span(Area area, int first, int last) const {
    check_range(options_.model, area, Access::write, first, std::int64_t{last} - first + 1);
    return {area, first, last - first + 1};
  }

  void fetch(Area area, int first, int count) {
    check_range(options_.model, area, Access::read, first, count);
    read({area, first, count}, Step::Role::fetch);
  }

  void read(const wire::Read& span, Step::Role role) {
    const int most = wire::max_read_count(span.area);
    for (int done = 0; done < span.count; done += most) {
      add(wire::Read{span.area, span.first + done, std::min(most, span.count - done)}, role);
    }
  }

  template <typename Write>
  void values(Area area, const Write& write, WordOp op) {
    check_range(options_.model, area, Access::write, write.first, std::ssize(write.values));
    const auto total = static_cast<int>(write.values.size());
    const int most = wire::max_frame_count(area);
    for (int done = 0; done < total; done += most) {
      const wire::Read span{area, write.first + done, std::min(most, total - done)};
      wire::Write request{.area = area, .first = span.first, .op = op};
      for (int index = done; index < done + span.count; ++index) {
        request.values.push_back(raw_value(write.values[static_cast<std::size_t>(index)]));
      }
      if (write.verify && op == WordOp::bit_xor) {
        read(span, Step::Role::remember);
      }
      change(request, span, write.verify);
    }
  }

  template <typename Request>
  void change(Request request, const wire::Read& span, bool verify) {
    add(std::move(request), Step::Role::change);
    if (verify) {
      read(span, Step::Role::verify);
    }
    steps_.back().confirms = span.count;
  }

  void clear_all(const Clear& clear) {
    if (clear.verify) {
      throw Error{Errc::invalid_argument,
                  "clearing a whole table cannot be verified; give a range"};
    }
    const int size = writable_count(options_.model, clear.area);
    if (clear.area != Area::bit) {
      change(wire::Clear{clear.area}, {clear.area, 0, size}, false);
      return;
    }
    // No manual says that `CB` may omit its bounds, and a command that is too short halts the
    // terminal. So clear the small table, then the rest of the large one if it is there.
    (*this)(Clear{.area = Area::bit, .first = 0, .last = small_bit_table - 1});
    (*this)(Clear{.area = Area::bit, .first = small_bit_table, .last = size - 1});
    steps_.back().optional = true;
  }

  std::vector<Step>& steps_;
  const Options& options_;
};

}  // namespace

std::vector<Step> plan_steps(const AnyCommand& command, const Options& options) {
  std::vector<Step> steps;
  Planner planner{steps, options};
  if (const auto* batch = std::get_if<WriteBatch>(&command)) {
    planner(*batch);
  } else {
    std::visit([&planner](const auto& single) { planner.add_named(single); }, command);
  }
  return steps;
}

}  // namespace ptlink::session

namespace ptlink {

void check(const AnyCommand& command, const Options& options) {
  session::plan_steps(command, options);
}

}  // namespace ptlink

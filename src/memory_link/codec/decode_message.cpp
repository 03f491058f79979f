#include <ptlink/protocol/codec.hpp>
#include <ptlink/protocol/error.hpp>

#include "base/ascii.hpp"
#include "memory_link/codec/field_reader.hpp"
#include "memory_link/codec/grammar.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::wire {
namespace {

class MessageDecoder {
 public:
  MessageDecoder(FieldReader& in, const Dialect& dialect) : in_{in}, dialect_{dialect} {}

  [[nodiscard]] std::optional<Message> decode(std::string_view code) const {
    if (!traits_of(dialect_.model).wire.has(code)) {
      return std::nullopt;
    }
    const std::optional<Area> area = grammar::area_of(code.back());
    if (area && code.front() == grammar::read_letter) {
      return area == Area::string ? Message{text()} : Message{data(*area)};
    }
    if (const auto ack = grammar::find_code<Ack>(grammar::ack_codes, code)) {
      return fixed_reply(*ack);
    }
    if (code == grammar::refusal_code) {
      return refusal();
    }
    if (code == grammar::comment_code) {
      require(in_.rest().size() == grammar::comment_size);
      return Comment{.bytes = in_.text(StringCoding::raw)};
    }
    return notification(code);
  }

 private:
  [[nodiscard]] std::optional<Message> notification(std::string_view code) const {
    if (code == grammar::touch_code) {
      return TouchEvent{.word = in_.address(), .value = in_.word(), .changed = in_.word()};
    }
    if (code == grammar::numeral_code) {
      return NumeralEvent{.entry = entry(Area::numeral),
                          .value = {in_.hex(grammar::numeral_digits)}};
    }
    if (code == grammar::string_code) {
      StringEvent event{.entry = entry(Area::string), .bytes = in_.text(StringCoding::raw)};
      event.text = decode_text(trim_padding(event.bytes), dialect_.charset);
      return event;
    }
    if (code == grammar::system_code) {
      return words<SystemEvent>(traits_of(dialect_.model).system.fixed_width_words);
    }
    if (code == grammar::memory_code) {
      return words<MemoryEvent>(false);
    }
    if (code == grammar::bit_code) {
      return bit();
    }
    return std::nullopt;
  }

  [[nodiscard]] Refusal refusal() const {
    if (traits_of(dialect_.model).wire.hex_numbers && !ascii::parse_decimal(in_.rest())) {
      return {.code = ascii::first_lettered_code + static_cast<int>(in_.hex(grammar::byte_digits))};
    }
    return {.code = in_.decimal(grammar::count_digits)};
  }

  // No page shows the value, so it may be one digit or a packed pair.
  [[nodiscard]] BitEvent bit() const {
    const int number = entry(Area::bit);
    in_.count(1);
    Values value;
    in_.list(1, grammar::byte_digits, value);
    return {.entry = number, .value = !value.empty() && value[0] != 0};
  }

  [[nodiscard]] Message fixed_reply(Ack ack) const {
    const int status = in_.decimal(grammar::zero_field.size());
    if (ack == Ack::transmit_mode && status == static_cast<int>(TerminalError::checksum_mismatch)) {
      return Refusal{.code = status};
    }
    require(status == 0);
    return ack;
  }

  [[nodiscard]] Data data(Area area) const {
    Data data{.area = area, .first = in_.address()};
    const int items = count(area, data.first);
    if (area == Area::bit) {
      require(in_.bits(items, grammar::reply_bit_unit, data.values));
    } else {
      in_.list(items, grammar::value_digits(area), data.values);
    }
    return data;
  }

  [[nodiscard]] Text text() const {
    return {.entry = entry(Area::string), .bytes = in_.text(dialect_.strings)};
  }

  // The NT620's manual draws `PM` without commas, though its text asks for them.
  template <typename WordsEvent>
  [[nodiscard]] WordsEvent words(bool commas_optional) const {
    WordsEvent event{.first = in_.address()};
    const int items = count(Area::word, event.first);
    Values values;
    if (commas_optional && items > 1 && in_.rest().find(',') == std::string_view::npos) {
      while (std::ssize(values) < items) {
        values.push_back(in_.word());
      }
    } else {
      in_.list(items, grammar::word_digits, values);
    }
    for (const std::uint32_t value : values) {
      event.values.push_back(static_cast<std::uint16_t>(value));
    }
    return event;
  }

  [[nodiscard]] int entry(Area area) const {
    const int number = in_.address();
    require_range(area, number, 1);
    return number;
  }

  [[nodiscard]] int count(Area area, int first) const {
    const int items = in_.count(max_frame_count(area));
    require_range(area, first, items);
    return items;
  }

  // Not by the model in use: naming one that is too small must not turn sound frames into damage.
  void require_range(Area area, int first, int items) const {
    require(first >= 0 && items >= 1 && first + items <= largest_count(dialect_.model, area));
  }

  void require(bool condition) const { in_.require(condition, TerminalError::bad_format); }

  FieldReader& in_;
  const Dialect& dialect_;
};

}  // namespace

std::optional<Message> decode_message(std::string_view frame, const Dialect& dialect,
                                      std::error_code& error) {
  std::string_view body = body_of(frame).value_or("");
  if (body.size() < grammar::code_size + grammar::checksum_digits) {
    error = Errc::malformed_frame;
    return std::nullopt;
  }
  if (!checksum_matches(frame)) {
    error = Errc::bad_checksum;
    return std::nullopt;
  }
  body.remove_suffix(grammar::checksum_digits);

  FieldReader in{body.substr(grammar::code_size), traits_of(dialect.model).wire};
  std::optional<Message> message =
      MessageDecoder{in, dialect}.decode(body.substr(0, grammar::code_size));
  error.clear();
  if (!message || in.finish()) {
    error = Errc::malformed_frame;
    message.reset();
  }
  return message;
}

}  // namespace ptlink::wire

#include <utility>
#include <vector>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/protocol/error.hpp>

#include "base/ascii.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/frame_writer.hpp"
#include "memory_link/codec/grammar.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::wire {
namespace {

class MessageEncoder {
 public:
  MessageEncoder(FrameWriter& out, const Dialect& dialect) : out_{out}, dialect_{dialect} {}

  void operator()(const Data& data) const {
    check_values(data.area, data.values);
    out_.character(grammar::read_letter);
    out_.character(grammar::letter_of(data.area));
    address(data.area, data.first, std::ssize(data.values));
    out_.count(data.values.size());
    if (data.area == Area::bit) {
      out_.bits(data.values, grammar::reply_bit_unit);
    } else {
      out_.list({data.values.begin(), data.values.end()}, 1);
    }
  }

  void operator()(const Text& text) const {
    out_.character(grammar::read_letter);
    out_.character(grammar::letter_of(Area::string));
    string(text.entry, text.bytes, dialect_.strings);
  }

  void operator()(const Comment& comment) const {
    if (comment.bytes.size() != grammar::comment_size) {
      throw Error{Errc::invalid_argument, "a comment has exactly 28 bytes"};
    }
    check_text(comment.bytes, max_string_length, StringCoding::raw);
    out_.text(grammar::comment_code);
    out_.text(comment.bytes);
  }

  void operator()(Ack ack) const {
    out_.text(grammar::ack_codes.at(static_cast<std::size_t>(ack)));
    out_.text(grammar::zero_field);
  }

  void operator()(const Refusal& refusal) const {
    out_.text(grammar::refusal_code);
    const int lettered = refusal.code - ascii::first_lettered_code;
    if (refusal.code >= 0 && refusal.code < grammar::two_digit_span) {
      out_.decimal(refusal.code, grammar::count_digits);
    } else if (traits_of(dialect_.model).wire.hex_numbers &&
               std::in_range<std::uint8_t>(lettered)) {
      out_.hex(static_cast<std::uint32_t>(lettered), grammar::byte_digits);
    } else {
      throw Error{Errc::invalid_argument, "an ER code has two digits"};
    }
  }

  void operator()(const TouchEvent& event) const {
    out_.text(grammar::touch_code);
    address(Area::word, event.word, 1);
    out_.hex(event.value, grammar::word_digits);
    out_.hex(event.changed, grammar::word_digits);
  }

  void operator()(const NumeralEvent& event) const {
    out_.text(grammar::numeral_code);
    address(Area::numeral, event.entry, 1);
    out_.hex(event.value.raw, grammar::numeral_digits);
  }

  void operator()(const StringEvent& event) const {
    out_.text(grammar::string_code);
    string(event.entry, event.bytes, StringCoding::raw);
  }

  void operator()(const SystemEvent& event) const {
    const Values values = words_head(grammar::system_code, event.first, event.values);
    if (!traits_of(dialect_.model).system.fixed_width_words) {
      out_.list({values.begin(), values.end()}, 1);
      return;
    }
    for (const std::uint32_t value : values) {
      out_.hex(value, grammar::word_digits);
    }
  }

  void operator()(const MemoryEvent& event) const {
    const Values values = words_head(grammar::memory_code, event.first, event.values);
    out_.list({values.begin(), values.end()}, 1);
  }

  void operator()(const BitEvent& event) const {
    out_.text(grammar::bit_code);
    address(Area::bit, event.entry, 1);
    out_.count(1);
    out_.hex(event.value ? 1 : 0, 1);
  }

 private:
  void address(Area area, int first, std::int64_t count) const {
    check_range(dialect_.model, area, Access::read, first, count);
    out_.address(first);
  }

  void string(int entry, std::string_view bytes, StringCoding coding) const {
    check_text(bytes, max_string_length, coding);
    address(Area::string, entry, 1);
    out_.text(bytes, coding);
  }

  [[nodiscard]] Values words_head(std::string_view code, int first,
                                  const std::vector<std::uint16_t>& words) const {
    if (std::ssize(words) > max_frame_count(Area::word)) {
      throw Error{Errc::out_of_range, "too many words for one notification"};
    }
    out_.text(code);
    address(Area::word, first, std::ssize(words));
    out_.count(words.size());
    Values values;
    std::ranges::copy(words, std::back_inserter(values));
    return values;
  }

  FrameWriter& out_;
  const Dialect& dialect_;
};

}  // namespace

Frame encode_message(const Message& message, const Dialect& dialect) {
  Frame frame;
  FrameWriter out{frame, dialect.model};
  std::visit(MessageEncoder{out, dialect}, message);
  out.checksum();
  out.end();
  return frame;
}

}  // namespace ptlink::wire

#include <fmt/format.h>

#include <ptlink/protocol/codec.hpp>
#include <ptlink/protocol/error.hpp>

#include "base/ascii.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/frame_writer.hpp"
#include "memory_link/codec/grammar.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::wire {
namespace {

class RequestEncoder {
 public:
  RequestEncoder(FrameWriter& out, const Dialect& dialect, const Form& form)
      : out_{out}, dialect_{dialect}, form_{form} {}

  void operator()(const Read& read) const {
    check_range(dialect_.model, read.area, Access::read, read.first, read.count);
    if (read.count > max_read_count(read.area)) {
      throw Error{Errc::out_of_range, fmt::format("one request reads at most {} {}s",
                                                  max_read_count(read.area), to_string(read.area))};
    }
    const bool brief = form_.short_form && read.count == 1;
    head(grammar::read_letter, read.area, brief ? grammar::short_mode : grammar::plain_mode);
    out_.address(read.first);
    if (!brief) {
      out_.count(static_cast<std::size_t>(read.count));
    }
  }

  void operator()(const Write& write) const {
    check_range(dialect_.model, write.area, Access::write, write.first, std::ssize(write.values));
    check_values(write.area, write.values);
    if (write.op != WordOp::overwrite && write.area != Area::word) {
      throw Error{Errc::invalid_argument, "AND, OR and XOR work on words only"};
    }
    const bool brief =
        form_.short_form && write.values.size() == 1 && write.op == WordOp::overwrite;
    head(grammar::write_letter, write.area,
         brief ? grammar::short_mode : grammar::mode_of(write.op));
    out_.address(write.first);
    if (!brief) {
      out_.count(write.values.size());
    }
    if (write.area == Area::bit) {
      out_.bits(write.values, grammar::request_bit_unit);
    } else {
      values({write.values.begin(), write.values.end()}, grammar::value_digits(write.area), brief);
    }
  }

  void operator()(const WriteText& write) const {
    check_range(dialect_.model, Area::string, Access::write, write.entry, 1);
    check_text(write.bytes, static_cast<int>(write.bytes.size()), dialect_.strings);
    head(grammar::write_letter, Area::string, grammar::plain_mode);
    out_.address(write.entry);
    out_.text(write.bytes, dialect_.strings);
  }

  void operator()(const Fill& fill) const {
    if (fill.area != Area::word && fill.area != Area::bit) {
      throw Error{Errc::invalid_argument, "only words and bits can be filled"};
    }
    check_values(fill.area, {fill.value});
    out_.text(fill.area == Area::bit ? grammar::bit_fill_code : grammar::fill_code);
    mode(grammar::plain_mode);
    range(fill.area, fill.range);
    out_.hex(fill.value, fill_width(fill));
  }

  void operator()(const Clear& clear) const {
    if (clear.area == Area::word) {
      throw Error{Errc::invalid_argument, "words are filled, not cleared"};
    }
    head(grammar::clear_letter, clear.area, grammar::plain_mode);
    if (clear.range) {
      range(clear.area, *clear.range);
    }
  }

  void operator()(Control control) const {
    out_.text(grammar::control_codes.at(static_cast<std::size_t>(control)));
    mode(grammar::plain_mode);
    if (control == Control::transmit_mode) {
      out_.text(grammar::zero_field);
    }
  }

 private:
  void mode(int base) const { out_.decimal(base + (form_.checksum ? 1 : 0), 1); }

  void head(char letter, Area area, int base_mode) const {
    out_.character(letter);
    out_.character(grammar::letter_of(area));
    mode(base_mode);
  }

  void range(Area area, const Range& range) const {
    check_range(dialect_.model, area, Access::write, range.first,
                std::int64_t{range.last} - range.first + 1);
    out_.address(range.first);
    out_.address(range.last);
  }

  void values(std::span<const std::uint32_t> values, std::size_t digits, bool brief) const {
    if (values.size() > 1) {
      out_.list(values.first(values.size() - 1), form_.digits == Digits::full ? digits : 1);
      out_.character(',');
    }
    out_.hex(values.back(), last_width(values.back(), digits, brief));
  }

  [[nodiscard]] std::size_t fill_width(const Fill& fill) const {
    if (fill.area == Area::bit) {
      return 1;
    }
    return traits_of(dialect_.model).wire.fills_at_full_width
               ? grammar::word_digits
               : last_width(fill.value, grammar::word_digits, false);
  }

  // One flipped bit in the mode digit tells the terminal that there is no checksum, and it would
  // store a last value of 5 with checksum 3C as 53C. So value and checksum together must be too
  // wide. A short form must also not start with "01", which would pass for a count.
  [[nodiscard]] std::size_t last_width(std::uint32_t value, std::size_t digits, bool brief) const {
    if (form_.digits == Digits::full) {
      return digits;
    }
    if (form_.digits == Digits::fewest || !form_.checksum) {
      return 1;
    }
    const std::size_t width = digits - grammar::checksum_digits + 1;
    const std::uint32_t leading =
        value >> ((width - grammar::count_digits) * ascii::bits_per_digit);
    return brief && leading == 1 ? digits : width;
  }

  FrameWriter& out_;
  const Dialect& dialect_;
  const Form& form_;
};

}  // namespace

Frame encode_request(const Request& request, const Dialect& dialect, const Form& form) {
  Frame frame;
  FrameWriter out{frame, dialect.model};
  std::visit(RequestEncoder{out, dialect, form}, request);
  if (form.checksum) {
    out.checksum();
  }
  out.end();
  return frame;
}

}  // namespace ptlink::wire

#include <ptlink/protocol/codec.hpp>
#include <ptlink/protocol/error.hpp>

#include "base/ascii.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/field_reader.hpp"
#include "memory_link/codec/grammar.hpp"

namespace ptlink::wire {
namespace {

// The request that two letters name, with its fields still empty.
std::optional<Request> request_named(std::string_view code) {
  if (const auto control = grammar::find_code<Control>(grammar::control_codes, code)) {
    return *control;
  }
  if (code == grammar::fill_code || code == grammar::bit_fill_code) {
    return Fill{.area = *grammar::area_of(code.back())};
  }
  const std::optional<Area> area = grammar::area_of(code.back());
  if (!area) {
    return std::nullopt;
  }
  if (code.front() == grammar::read_letter) {
    return Read{.area = *area};
  }
  if (code.front() == grammar::write_letter) {
    return area == Area::string ? Request{WriteText{}} : Request{Write{.area = *area}};
  }
  if (code.front() == grammar::clear_letter && area != Area::word) {
    return Clear{.area = *area};
  }
  return std::nullopt;
}

bool allows_mode(const Request& request, int mode) {
  const auto* write = std::get_if<Write>(&request);
  if (mode == grammar::short_mode) {
    return write != nullptr || std::holds_alternative<Read>(request);
  }
  return mode == grammar::plain_mode || (write != nullptr && write->area == Area::word);
}

class RequestDecoder {
 public:
  RequestDecoder(FieldReader& in, const Dialect& dialect, int mode)
      : in_{in}, dialect_{dialect}, mode_{mode} {}

  void operator()(Read& read) const {
    read.first = in_.address();
    read.count = count(max_read_count(read.area));
    require_range(read.area, Access::read, read.first, read.count);
  }

  void operator()(Write& write) const {
    write.op = grammar::op_of(mode_);
    write.first = in_.address();
    const int items = count(max_frame_count(write.area));
    if (write.area == Area::bit) {
      in_.bits(items, grammar::request_bit_unit, write.values);
    } else {
      in_.list(items, grammar::value_digits(write.area), write.values);
    }
    require_range(write.area, Access::write, write.first, items);
  }

  void operator()(WriteText& write) const {
    write.entry = in_.address();
    write.bytes = in_.text(dialect_.strings);
    in_.require(!write.bytes.empty(), TerminalError::wrong_length);
    require_range(Area::string, Access::write, write.entry, 1);
  }

  void operator()(Fill& fill) const {
    fill.range = {.first = in_.address(), .last = in_.address()};
    Values value;
    if (fill.area == Area::bit) {
      value.push_back(in_.hex(1));
    } else {
      in_.list(1, grammar::word_digits, value);
    }
    fill.value = value.empty() ? 0 : static_cast<std::uint16_t>(value[0]);
    require_range(fill.area, fill.range);
    in_.require(fill.area == Area::word || fill.value <= 1, TerminalError::out_of_range);
  }

  void operator()(Clear& clear) const {
    if (!in_.rest().empty()) {
      clear.range = {.first = in_.address(), .last = in_.address()};
      require_range(clear.area, *clear.range);
    }
  }

  void operator()(Control control) const {
    if (control == Control::transmit_mode) {
      in_.require(in_.decimal(grammar::zero_field.size()) == 0, TerminalError::bad_format);
    }
  }

 private:
  [[nodiscard]] int count(int most) const {
    return mode_ == grammar::short_mode ? 1 : in_.count(most);
  }

  // Addresses mean nothing in a frame of the wrong length, so that is judged first.
  void require_range(Area area, Access access, int first, int items) const {
    in_.finish();
    in_.require(in_range(dialect_.model, area, access, first, items), TerminalError::out_of_range);
  }

  void require_range(Area area, const Range& range) const {
    require_range(area, Access::write, range.first, range.last - range.first + 1);
  }

  FieldReader& in_;
  const Dialect& dialect_;
  int mode_;
};

}  // namespace

std::optional<Request> decode_request(std::string_view frame, const Dialect& dialect,
                                      std::error_code& error) {
  const auto refuse = [&error](TerminalError cause) {
    error = cause;
    return std::nullopt;
  };

  std::string_view body = body_of(frame).value_or("");
  if (body.size() < grammar::code_size) {
    return refuse(TerminalError::wrong_length);
  }
  const WireTraits& traits = traits_of(dialect.model).wire;
  const std::string_view code = body.substr(0, grammar::code_size);
  std::optional<Request> request = request_named(code);
  if (!request || !traits.has(code)) {
    return refuse(TerminalError::unknown_command);
  }
  body.remove_prefix(grammar::code_size);
  if (body.empty()) {
    return refuse(TerminalError::wrong_length);
  }

  const std::optional<std::uint32_t> digit = ascii::parse_decimal(body.substr(0, 1));
  const int mode = static_cast<int>(digit.value_or(0) & ~1U);
  if (!digit || !allows_mode(*request, mode)) {
    return refuse(TerminalError::illegal_mode);
  }
  body.remove_prefix(1);

  if (const bool summed = (*digit & 1U) != 0; summed) {
    if (body.size() < grammar::checksum_digits) {
      return refuse(TerminalError::wrong_length);
    }
    if (!checksum_matches(frame)) {
      return refuse(TerminalError::checksum_mismatch);
    }
    body.remove_suffix(grammar::checksum_digits);
  }

  FieldReader in{body, traits};
  std::visit(RequestDecoder{in, dialect, mode}, *request);
  if (const std::optional<TerminalError> fault = in.finish()) {
    return refuse(*fault);
  }
  error.clear();
  return request;
}

}  // namespace ptlink::wire

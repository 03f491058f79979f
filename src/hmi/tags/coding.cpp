#include "hmi/tags/coding.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "hmi/tags/transliterate.hpp"
#include "hmi/tags/types.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::hmi {
namespace {

using Coding = TypeTraits::Coding;

double scale_of(const Tag& tag) {
  constexpr double base = 10;
  double scale = 1;
  for (int place = 0; place < tag.decimals; ++place) {
    scale *= base;
  }
  return scale;
}

// A numeral has 32 bits on the wire, even if the screen data allocates it to one word.
bool takes_one_word(const Tag& tag) {
  return tag.area == Area::word && traits_of(*tag.type).words == 1;
}

struct Limits {
  double least;
  double most;

  [[nodiscard]] bool hold(double number) const { return number >= least && number <= most; }
};

Limits limits_of(const Tag& tag) {
  const TypeTraits& type = traits_of(*tag.type);
  Limits limits{std::numeric_limits<float>::lowest(), std::numeric_limits<float>::max()};
  if (type.is_whole()) {
    const double scale = scale_of(tag);
    limits = {static_cast<double>(type.least) / scale, static_cast<double>(type.most) / scale};
  }
  return {std::max(limits.least, tag.min.value_or(limits.least)),
          std::min(limits.most, tag.max.value_or(limits.most))};
}

bool is_bcd(const Tag& tag) {
  return traits_of(*tag.type).coding != Coding::binary;
}

// What marks a negative BCD number: the top digit or the top bit, of one word or of two.
std::uint32_t minus_of(const Tag& tag) {
  constexpr std::uint32_t top_digit = 0xF000;
  constexpr std::uint32_t top_bit = 0x8000;
  const std::uint32_t minus = traits_of(*tag.type).coding == Coding::bcd ? top_digit : top_bit;
  return takes_one_word(tag) ? minus : minus << std::numeric_limits<std::uint16_t>::digits;
}

std::uint32_t encode_whole(const Tag& tag, std::int64_t number) {
  if (is_bcd(tag)) {
    const std::uint32_t digits = Numeral::from(std::abs(number), NumeralCoding::bcd).raw;
    return number < 0 ? digits | minus_of(tag) : digits;
  }
  const auto bits = static_cast<std::uint32_t>(number);
  return takes_one_word(tag) ? static_cast<std::uint16_t>(bits) : bits;
}

std::optional<std::int64_t> decode_whole(const Tag& tag, std::uint32_t bits) {
  const TypeTraits& type = traits_of(*tag.type);
  if (is_bcd(tag)) {
    const bool negative = (bits & minus_of(tag)) == minus_of(tag);
    std::error_code error;
    const std::int64_t magnitude =
        Numeral{negative ? bits & ~minus_of(tag) : bits}.unsigned_value(NumeralCoding::bcd, error);
    return error ? std::nullopt : std::optional{negative ? -magnitude : magnitude};
  }
  if (type.least == 0) {
    return bits;
  }
  return takes_one_word(tag) ? static_cast<std::int16_t>(bits) : static_cast<std::int32_t>(bits);
}

// By way of its shortest digits, so that 23.7 comes back as 23.7 and not as 23.700000762939453.
TagValue decode_real(std::uint32_t bits) {
  const auto real = std::bit_cast<float>(bits);
  if (!std::isfinite(real)) {
    return {};
  }
  const double most = std::numeric_limits<float>::max();
  return std::clamp(parse_real(fmt::format("{}", real)), -most, most);
}

// A caller with floats of its own gives 0.10000000149011612 for a limit of 0.1.
bool holds_as_float(const Limits& limits, double number) {
  const bool is_float = std::abs(number) <= std::numeric_limits<float>::max();
  return is_float &&
         limits.hold(
             *decode_real(std::bit_cast<std::uint32_t>(static_cast<float>(number))).number());
}

Raw encode_number(const Tag& tag, const TagValue& value) {
  const std::optional<double> given = value.number();
  if (!given) {
    throw Error{Errc::invalid_argument, "it takes a number, not " + to_string(value)};
  }
  const bool is_whole = traits_of(*tag.type).is_whole();
  const double scale = scale_of(tag);
  const double scaled = is_whole ? std::round(*given * scale) : *given;
  const Limits limits = limits_of(tag);
  if (!limits.hold(scaled / scale) && (is_whole || !holds_as_float(limits, scaled))) {
    throw Error{Errc::numeral_out_of_range,
                fmt::format("{} is out of range ({} to {})", *given, limits.least, limits.most)};
  }
  return {.number = is_whole ? encode_whole(tag, static_cast<std::int64_t>(scaled))
                             : std::bit_cast<std::uint32_t>(static_cast<float>(scaled))};
}

Raw encode_bit(const TagValue& value) {
  if (!value.is_bit() && value.number() != 0 && value.number() != 1) {
    throw Error{Errc::invalid_argument, "it takes true or false, not " + to_string(value)};
  }
  return {.number = value.on() || value.number() == 1 ? 1U : 0U};
}

Raw encode_characters(const Tag& tag, const TagValue& value, const HmiOptions& options) {
  const std::optional<std::string> text = value.text();
  if (!text) {
    throw Error{Errc::invalid_argument, "it takes text, not " + to_string(value)};
  }
  const Options& client = options.client;
  const bool only_ascii = tag.area == Area::string && client.strings == StringCoding::raw &&
                          client.serial.data_bits < SerialSettings::default_data_bits;
  std::string bytes = options.transliterate ? transliterate(*text, client.charset, only_ascii)
                                            : encode_text(*text, client.charset);
  if (options.cut_text) {
    bytes.resize(static_cast<std::size_t>(*tag.length), ' ');
  }
  bytes.resize(trim_padding(bytes).size());
  if (std::cmp_greater(bytes.size(), *tag.length)) {
    throw Error{Errc::text_too_long,
                fmt::format("the text is too long: {} characters for {} places", bytes.size(),
                            *tag.length)};
  }
  if (tag.area == Area::word && ends_at_nul(client.model) &&
      bytes.find('\0') != std::string::npos) {
    throw Error{Errc::invalid_argument, "a NUL would end the text"};
  }
  if (tag.area == Area::string) {
    check(WriteRawString{.entry = tag.address, .bytes = bytes, .length = *tag.length}, client);
  }
  return {.text = std::move(bytes)};
}

}  // namespace

bool ends_at_nul(Model model) {
  return ptlink::traits_of(model).text_padding == '\0';
}

Raw encode(const Tag& tag, const TagValue& value, const HmiOptions& options) {
  try {
    switch (traits_of(*tag.type).coding) {
      case Coding::bit:
        return encode_bit(value);
      case Coding::text:
        return encode_characters(tag, value, options);
      default:
        return encode_number(tag, value);
    }
  } catch (const Error& error) {
    throw Error{error.code(), fmt::format("{}: {}", printable(tag.name), error.what())};
  }
}

TagValue decode(const Tag& tag, const Raw& raw, Charset charset) {
  switch (traits_of(*tag.type).coding) {
    case Coding::bit:
      return raw.number != 0;
    case Coding::text:
      return decode_text(raw.text, charset);
    case Coding::real:
      return decode_real(raw.number);
    default:
      const std::optional<std::int64_t> number = decode_whole(tag, raw.number);
      return number ? TagValue{static_cast<double>(*number) / scale_of(tag)} : TagValue{};
  }
}

bool fits(const Tag& tag, const TagValue& value) {
  if (const std::optional<double> number = value.number()) {
    return limits_of(tag).hold(*number);
  }
  if (const std::optional<std::string> text = value.text()) {
    return std::cmp_less_equal(character_count(*text), *tag.length);
  }
  return value.known();
}

}  // namespace ptlink::hmi

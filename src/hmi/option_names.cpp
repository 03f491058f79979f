#include "hmi/option_names.hpp"

#include <chrono>
#include <limits>

#include "base/input_error.hpp"
#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace ptlink {
namespace {

Choices<Parity> parities() {
  return {{"n", Parity::none}, {"e", Parity::even}, {"o", Parity::odd}};
}

std::string link_name(HmiStats::Link link) {
  using Link = HmiStats::Link;
  static const Choices<Link> names{{"starting", Link::starting},
                                   {"up", Link::up},
                                   {"down", Link::down},
                                   {"closed", Link::closed}};
  return names.name_of(link);
}

TagValue in_milliseconds(std::chrono::duration<double, std::milli> time) {
  return time.count();
}

}  // namespace

const Choices<NumeralFormat>& numeral_choices() {
  static const Choices<NumeralFormat> choices{
      {"binary", NumeralFormat::binary}, {"bcd", NumeralFormat::bcd}, {"raw", NumeralFormat::raw}};
  return choices;
}

const Choices<NumeralCoding>& coding_choices() {
  static const Choices<NumeralCoding> choices{{"binary", NumeralCoding::binary},
                                              {"bcd", NumeralCoding::bcd}};
  return choices;
}

const Choices<Charset>& charset_choices() {
  static const Choices<Charset> choices{{"latin1", Charset::latin1}, {"cp437", Charset::cp437}};
  return choices;
}

const Choices<StringCoding>& string_coding_choices() {
  static const Choices<StringCoding> choices{{"raw", StringCoding::raw},
                                             {"hex", StringCoding::hex}};
  return choices;
}

const Choices<ByteOrder>& byte_order_choices() {
  static const Choices<ByteOrder> choices{{"high-first", ByteOrder::high_first},
                                          {"low-first", ByteOrder::low_first}};
  return choices;
}

const Choices<ResponseSwitch>& response_choices() {
  static const Choices<ResponseSwitch> choices{
      {"detect", ResponseSwitch::detect}, {"on", ResponseSwitch::on}, {"off", ResponseSwitch::off}};
  return choices;
}

const Choices<FlowControl>& flow_choices() {
  static const Choices<FlowControl> choices{{"none", FlowControl::none},
                                            {"rtscts", FlowControl::rts_cts},
                                            {"xonxoff", FlowControl::xon_xoff}};
  return choices;
}

const Choices<Buzzer>& buzzer_choices() {
  static const Choices<Buzzer> choices{{"off", Buzzer::off},
                                       {"continuous", Buzzer::continuous},
                                       {"short", Buzzer::short_beeps},
                                       {"long", Buzzer::long_beeps}};
  return choices;
}

int parse_baud(std::string_view text) {
  const SerialSettings trial{.baud = parse_as(text, 0, std::numeric_limits<int>::max())};
  check(trial);
  return trial.baud;
}

void store_format(std::string_view format, SerialSettings& serial) {
  const std::string lower = to_lower(format);
  const auto is_one_of = [&lower](std::size_t place, std::string_view allowed) {
    return allowed.find(lower[place]) != std::string_view::npos;
  };
  if (lower.size() != 3 || !is_one_of(0, "78") || !is_one_of(1, "neo") || !is_one_of(2, "12")) {
    throw input_error(
        "expected data bits (7 or 8), parity (N, E or O) and stop bits (1 or 2), as in "
        "8N1 or 7E2, not " +
        quote(format));
  }
  serial.data_bits = lower[0] - '0';
  serial.parity = parities().parse(lower.substr(1, 1));
  serial.stop_bits = lower[2] - '0';
}

std::string format_name(const SerialSettings& serial) {
  return std::to_string(serial.data_bits) + to_upper(parities().name_of(serial.parity)) +
         std::to_string(serial.stop_bits);
}

void store_hold_time(std::string_view text, HmiOptions& options) {
  constexpr std::chrono::milliseconds longest = std::chrono::days{1};
  const bool automatic = to_lower(text) == "auto";
  if (automatic) {
    options.hold_time.reset();
  } else if (text.find_first_of("0123456789") == std::string_view::npos) {
    throw input_error("expected milliseconds or auto, not " + quote(text));
  } else {
    options.hold_time = std::chrono::milliseconds{parse_integer(text, 0, longest.count())};
  }
  options.auto_hold_time = automatic;
}

NumeralCoding numeral_coding(NumeralFormat format) {
  return format == NumeralFormat::bcd ? NumeralCoding::bcd : NumeralCoding::binary;
}

TagType numeral_tag_type(NumeralFormat format) {
  if (format == NumeralFormat::raw) {
    return TagType::uint32;
  }
  return format == NumeralFormat::bcd ? TagType::bcd32 : TagType::int32;
}

std::vector<Tag> with_defaults(std::vector<Tag> tags, NumeralFormat numerals,
                               std::optional<int> string_length) {
  for (Tag& tag : tags) {
    if (tag.area == Area::numeral && !tag.type) {
      tag.type = numeral_tag_type(numerals);
    } else if (tag.area == Area::string && !tag.length) {
      tag.length = string_length;
    }
  }
  return tags;
}

std::string origin_name(HmiChange::Origin origin) {
  using Origin = HmiChange::Origin;
  static const Choices<Origin> names{{"notified", Origin::notified}, {"read", Origin::read}};
  return names.name_of(origin);
}

std::vector<NamedStat> named_stats(const HmiStats& stats) {
  const Counters& counters = stats.counters;
  return {
      {"link", link_name(stats.link)},
      {"link_error", stats.link_error ? TagValue{stats.link_error->what()} : TagValue{}},
      {"answer_time_ms", stats.answer_time ? in_milliseconds(*stats.answer_time) : TagValue{}},
      {"hold_time_ms", in_milliseconds(stats.hold_time)},
      {"frames_sent", counters.frames_sent},
      {"frames_received", counters.frames_received},
      {"bytes_sent", counters.bytes_sent},
      {"bytes_received", counters.bytes_received},
      {"retries", counters.retries},
      {"timeouts", counters.timeouts},
      {"fences", counters.fences},
      {"damaged_frames", counters.damaged_frames},
      {"lost_events", counters.lost_events},
      {"reconnects", counters.reconnects},
      {"foreign_replies", counters.foreign_replies},
      {"telnet_commands", counters.telnet_commands},
      {"unknown_commands", counters.unknown_commands},
  };
}

}  // namespace ptlink

#include "c/settings.hpp"

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <functional>

#include "base/input_error.hpp"
#include "base/numbers.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::c {
namespace {

using Store = std::function<void(std::string_view)>;

struct Option {
  std::string name;
  Store store;
};

template <typename Target, typename Parse>
Store parsed(Target& target, Parse parse) {
  return [&target, parse](std::string_view text) {
    target = parse(text);
  };
}

template <typename Target>
Store integer(Target& target, int min, int max) {
  return parsed(target, [min, max](std::string_view text) { return parse_as(text, min, max); });
}

template <typename Target>
Store duration(Target& target, int min = 0) {
  return parsed(target, [min](std::string_view text) {
    constexpr std::chrono::milliseconds longest = std::chrono::days{1};
    return std::chrono::milliseconds{parse_integer(text, min, longest.count())};
  });
}

template <typename Target, typename Value>
Store choice(Target& target, const Choices<Value>& choices) {
  return parsed(target, [&choices](std::string_view name) { return choices.parse(name); });
}

const Choices<Model>& model_choices() {
  static const Choices<Model> choices{{"nt21", Model::nt21},
                                      {"nt31", Model::nt31},
                                      {"nt631", Model::nt631},
                                      {"nt620", Model::nt620},
                                      {"ns", Model::ns}};
  return choices;
}

std::string_view parse_port(std::string_view text) {
  if (text.empty()) {
    throw input_error("the value is empty");
  }
  if (text == "sim") {  // An Hmi would wait for a device of that name for ever.
    throw input_error("only the tool takes 'sim'; use ptlink_sim_new and ptlink_sim_port");
  }
  return text;
}

std::vector<Tag> tags_in_file(std::string_view path) {
  return read_tags(std::filesystem::path{std::u8string{path.begin(), path.end()}});
}

std::vector<Option> option_table(Settings& settings) {
  constexpr int max_retries = 1000;
  const int last_word = largest_count(Area::word) - 1;
  const int last_ns_bit = readable_count(Model::ns, Area::bit) - 1;
  const int last_ns_word = readable_count(Model::ns, Area::word) - 1;
  HmiOptions& hmi = settings.hmi;
  Options& client = hmi.client;
  return {
      {"port", parsed(settings.port, parse_port)},
      {"tags", parsed(settings.tags, tags_in_file)},
      {"tag-text", parsed(settings.tags, [](std::string_view csv) { return parse_tags(csv); })},
      {"baud", parsed(client.serial.baud, parse_baud)},
      {"format",
       [&client](std::string_view text) {
         store_format(text, client.serial);
       }},
      {"flow", choice(client.serial.flow, flow_choices())},
      {"timeout", duration(client.link.timeout, 1)},
      {"retries", integer(client.link.retries, 0, max_retries)},
      {"gap", duration(client.link.gap)},
      {"heartbeat", duration(client.link.heartbeat)},
      {"no-checksum", parsed(client.checksum, std::not_fn(parse_boolean))},
      {"model", choice(client.model, model_choices())},
      {"numerals", choice(settings.numerals, numeral_choices())},
      {"charset", choice(client.charset, charset_choices())},
      {"strings", choice(client.strings, string_coding_choices())},
      {"length", integer(settings.string_length, 1, max_string_length)},
      {"byte-order", choice(hmi.byte_order, byte_order_choices())},
      {"response", choice(client.response, response_choices())},
      {"control-area", integer(hmi.areas.control, 0, last_word)},
      {"notify-area", integer(hmi.areas.notify, 0, last_word)},
      {"window-area", integer(hmi.areas.window, 0, last_word)},
      {"area-coding", choice(settings.area_coding, coding_choices())},
      {"clock-coding", choice(hmi.areas.clock_coding, coding_choices())},
      {"event-coding", choice(hmi.areas.event_coding, coding_choices())},
      {"compatible", parsed(hmi.areas.compatible, parse_boolean)},
      {"system-bits", integer(hmi.areas.system_bits, 0, last_ns_bit)},
      {"system-words", integer(hmi.areas.system_words, 0, last_ns_word)},
      {"notice-bits", integer(hmi.notice_start.bits, 0, last_ns_bit)},
      {"notice-words", integer(hmi.notice_start.words, 0, last_ns_word)},
      {"hold-time",
       [&hmi](std::string_view text) {
         store_hold_time(text, hmi);
       }},
      {"keep-clock", parsed(hmi.keep_clock, parse_boolean)},
      {"cut", parsed(hmi.cut_text, parse_boolean)},
      {"transliterate", parsed(hmi.transliterate, parse_boolean)},
      {"pace", parsed(settings.pace, parse_baud)},
  };
}

}  // namespace

void set_option(Settings& settings, std::string_view name, std::string_view value) {
  const std::vector<Option> table = option_table(settings);
  std::vector<std::string> names(table.size());
  std::ranges::transform(table, names.begin(), &Option::name);
  const Option& option =
      table[explain_as("unknown option", [&] { return parse_name(name, names); })];
  explain_as(option.name, [&] { option.store(value); });
}

const std::string& port_of(const Settings& settings) {
  if (settings.port.empty()) {
    throw input_error("no port; set the option 'port'");
  }
  return settings.port;
}

std::vector<Tag> tags_of(const Settings& settings) {
  return with_defaults(settings.tags.value_or(std::vector<Tag>{}), settings.numerals,
                       settings.string_length);
}

HmiOptions options_of(const Settings& settings) {
  HmiOptions options = settings.hmi;
  options.areas.coding = settings.area_coding.value_or(numeral_coding(settings.numerals));
  return options;
}

}  // namespace ptlink::c

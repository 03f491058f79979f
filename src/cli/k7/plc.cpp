#include <memory>

#include <ptlink/k7/sim.hpp>

#include "cli/k7/k7.hpp"

namespace ptlink::cli {
namespace {

std::uint16_t parse_plc_value(k7::Width width, std::string_view text) {
  if (width == k7::Width::bit) {
    return parse_boolean(text) ? 1 : 0;
  }
  return width == k7::Width::byte ? parse_as<std::uint16_t>(text, 0, UINT8_MAX) : parse_word(text);
}

}  // namespace

OpenClient<k7::BlockingClient> connect_plc(const Context& context, int station,
                                           const k7::AnyCommand& command) {
  const k7::Options options{.serial = context.settings().serial,
                            .link = context.link_options(),
                            .checksum = !context.settings().no_checksum};
  k7::check(command, options);
  const auto simulate = [station] {
    return std::make_unique<sim::Plc>(sim::PlcOptions{.stations = {station}});
  };
  return {context, options, simulate};
}

std::vector<std::uint16_t> parse_plc_values(k7::Address first,
                                            const std::vector<std::string>& texts) {
  std::vector<std::uint16_t> values;
  for (const std::string& text : texts) {
    values.push_back(
        explain_as(to_string(first), [&] { return parse_plc_value(first.width, text); }));
    ++first.index;
  }
  return values;
}

std::string show_plc_value(const k7::Address& address, std::uint16_t value) {
  if (address.width == k7::Width::bit) {
    return value != 0 ? "on" : "off";
  }
  return std::to_string(value);
}

Json plc_value_json(const k7::Address& address, std::uint16_t value) {
  return address.width == k7::Width::bit ? Json{value != 0} : Json{value};
}

}  // namespace ptlink::cli

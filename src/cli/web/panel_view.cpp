#include "cli/web/panel_view.hpp"

#include "cli/nt/operator_actions.hpp"
#include "cli/nt/panel_terms.hpp"
#include "cli/tags/tag_values.hpp"
#include "hmi/sim/simulated_tags.hpp"

namespace ptlink::cli {
namespace {

Json tag_layout(const Tag& tag) {
  return Json::object({{"name", tag.name},
                       {"role", to_string(tag.role)},
                       {"type", to_string(tag.type.value())},
                       {"decimals", tag.decimals},
                       {"unit", tag.unit},
                       {"min", tag.min ? Json{*tag.min} : Json{}},
                       {"max", tag.max ? Json{*tag.max} : Json{}}});
}

}  // namespace

Json panel_layout(const Context& context, const hmi::TagTable& tags) {
  std::vector<Json> listed;
  for (const std::size_t index : tags.listed()) {
    listed.push_back(tag_layout(tags[index]));
  }
  const std::string& path = context.settings().tag_file;
  const std::size_t slash = path.rfind('/');
  return Json::object({{"title", slash == std::string::npos ? path : path.substr(slash + 1)},
                       {"model", to_string(context.memory_link_options().model)},
                       {"tags", listed}});
}

Json panel_state(const sim::Terminal& terminal, const hmi::TagTable& tags,
                 const HmiOptions& options) {
  std::vector<Json> values;
  for (const std::size_t index : tags.listed()) {
    values.push_back(to_json(tag_value(terminal, tags[index], options)));
  }
  return Json::object({{"mode", mode_name(terminal.mode())},
                       {"screen", terminal.screen()},
                       {"blank", terminal.blanked()},
                       {"buzzer", buzzer_choices().name_of(terminal.buzzer())},
                       {"battery_low", terminal.status().battery_low},
                       {"values", values}});
}

}  // namespace ptlink::cli

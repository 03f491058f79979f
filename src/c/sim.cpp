#include <chrono>

#include <ptlink/sim/server.hpp>

#include "c/boundary.hpp"
#include "c/settings.hpp"
#include "hmi/sim/simulated_tags.hpp"
#include "hmi/tags/tag_table.hpp"

using namespace ptlink;
using namespace ptlink::c;

namespace {

sim::ServerOptions server_options(const Settings& settings) {
  sim::ServerOptions server{
      .line = {.serial = settings.hmi.client.serial, .paced = settings.pace.has_value()}};
  server.line.serial.baud = settings.pace.value_or(server.line.serial.baud);
  return server;
}

}  // namespace

struct ptlink_sim {
 public:
  explicit ptlink_sim(const Settings& settings)
      : options_{options_of(settings)},
        tags_{tags_of(settings), options_},
        terminal_{terminal_options(options_, DateTime::from(std::chrono::system_clock::now()))},
        server_{terminal_, server_options(settings)} {}

  [[nodiscard]] const std::string& port() const { return server_.port(); }

  void push(const char* button, bool down) {
    const Tag& tag = tags_[tags_.find(required_text(button, "button"), TagRole::button)];
    operate([&] { return push_tag(terminal_, tag, down); });
  }

  void enter(const char* name, const TagValue& value) {
    operate([&] { return enter_tag(terminal_, tag(name), value, options_); });
  }

  void enter_screen(int screen) {
    operate([&] { return terminal_.change_screen(screen); });
  }

  TagValue value(const char* name) {
    return server_.act([&] { return tag_value(terminal_, tag(name), options_); });
  }

  int screen() {
    return server_.act([this] { return terminal_.screen(); });
  }

  Buzzer buzzer() {
    return server_.act([this] { return terminal_.buzzer(); });
  }

  void act(std::string_view name) {
    enum class Action { menu, run, hang_up, come_back, battery_low, battery_ok, power_cycle };
    const Choices<Action> actions{{"menu", Action::menu},
                                  {"run", Action::run},
                                  {"hang-up", Action::hang_up},
                                  {"come-back", Action::come_back},
                                  {"battery low", Action::battery_low},
                                  {"battery ok", Action::battery_ok},
                                  {"power-cycle", Action::power_cycle}};
    switch (const Action action = actions.parse(name)) {
      case Action::menu:
        return server_.act([this] { terminal_.leave_run(); });
      case Action::run:
        return server_.act([this] { terminal_.enter_run(); });
      case Action::hang_up:
        return server_.hang_up();
      case Action::come_back:
        return server_.come_back();
      case Action::battery_low:
      case Action::battery_ok:
        return server_.act([&] { terminal_.set_battery_low(action == Action::battery_low); });
      case Action::power_cycle:
        return server_.power_cycle();
    }
  }

 private:
  [[nodiscard]] const Tag& tag(const char* name) const {
    return tags_[tags_.find(required_text(name, "tag"))];
  }

  template <typename Input>
  void operate(Input input) {
    if (!server_.act(input)) {
      throw Failure{PTLINK_REFUSED, "the terminal is not in RUN mode, or the host has locked it"};
    }
  }

  HmiOptions options_;
  hmi::TagTable tags_;
  sim::Terminal terminal_;
  sim::Server server_;
};

int ptlink_sim_new(const ptlink_options* options, ptlink_sim** sim) {
  return guarded([&] {
    ptlink_sim*& made = cleared(sim, "sim");
    made = new ptlink_sim{required(options, "options").settings};
  });
}

void ptlink_sim_free(ptlink_sim* sim) {
  delete sim;
}

int ptlink_sim_port(ptlink_sim* sim, char* buffer, size_t size) {
  return guarded([&] { TextOutput{buffer, size}.assign(required(sim, "sim").port()); });
}

int ptlink_sim_press(ptlink_sim* sim, const char* button) {
  return guarded([&] { required(sim, "sim").push(button, true); });
}

int ptlink_sim_release(ptlink_sim* sim, const char* button) {
  return guarded([&] { required(sim, "sim").push(button, false); });
}

int ptlink_sim_enter_number(ptlink_sim* sim, const char* tag, double number) {
  return guarded([&] { required(sim, "sim").enter(tag, number); });
}

int ptlink_sim_enter_text(ptlink_sim* sim, const char* tag, const char* text) {
  return guarded([&] { required(sim, "sim").enter(tag, required_text(text, "text")); });
}

int ptlink_sim_enter_screen(ptlink_sim* sim, int screen) {
  return guarded([&] { required(sim, "sim").enter_screen(screen); });
}

int ptlink_sim_get_number(ptlink_sim* sim, const char* tag, double* number) {
  return guarded([&] {
    double& result = cleared(number, "number");
    const TagValue value = required(sim, "sim").value(tag);
    result = number_in(value, tag);
  });
}

int ptlink_sim_get_text(ptlink_sim* sim, const char* tag, char* buffer, size_t size) {
  return guarded([&] {
    const TextOutput output{buffer, size};
    const TagValue value = required(sim, "sim").value(tag);
    output.assign(text_in(value, tag));
  });
}

int ptlink_sim_get_screen(ptlink_sim* sim, int* screen) {
  return guarded([&] {
    int& result = cleared(screen, "screen");
    result = required(sim, "sim").screen();
  });
}

int ptlink_sim_get_buzzer(ptlink_sim* sim, char* buffer, size_t size) {
  return guarded([&] {
    const TextOutput output{buffer, size};
    output.assign(buzzer_choices().name_of(required(sim, "sim").buzzer()));
  });
}

int ptlink_sim_act(ptlink_sim* sim, const char* action) {
  return guarded([&] { required(sim, "sim").act(required_text(action, "action")); });
}

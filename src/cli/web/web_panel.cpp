#include "cli/web/web_panel.hpp"

#include <mutex>
#include <thread>

#include "cli/nt/operator_actions.hpp"
#include "cli/tags/tag_options.hpp"
#include "cli/web/frame_log.hpp"
#include "cli/web/holds.hpp"
#include "cli/web/page_files.hpp"
#include "cli/web/panel_view.hpp"

namespace ptlink::cli {
namespace {

using PageClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds page_refresh{20};
// A line is sent this often even if nothing changes, so that each end notices when the other goes.
constexpr std::chrono::milliseconds page_heartbeat{200};
constexpr std::chrono::milliseconds lease_check{100};

/// The page's switches on the line.
struct LineSwitches {
  bool cable_pulled = false;
  bool noise = false;
};

// A pulled cable leaves the port there, and silent.
sim::Faults switched_faults(const LineSwitches& switches, const sim::Faults& usual) {
  constexpr double damaged_share = 0.1;
  if (switches.cable_pulled) {
    return {.drop_frame = 1};
  }
  return switches.noise ? sim::Faults{.seed = usual.seed, .corrupt_byte = damaged_share} : usual;
}

/// A simulation as its pages see and operate it. Thread-safe.
class WebPanel {
 public:
  WebPanel(Context& context, const SimulateOptions& options, sim::Terminal& terminal,
           const hmi::TagTable& tags)
      : terminal_{terminal},
        tags_{tags},
        options_{hmi_options(context)},
        layout_{panel_layout(context, tags)},
        usual_faults_{options.faults},
        frames_{memory_link_explainer(context), PageClock::now()},
        simulation_{context, options, terminal, operator_actions(context, terminal, tags),
                    [this](const sim::Passage& passage) {
                      frames_.add(passage);
                    }},
        actions_{page_actions()},
        holds_{[this](const std::string& button, bool down) {
          run_action(simulation_.actions(), (down ? "press " : "release ") + button);
        }},
        lease_keeper_{[this] {
          end_old_leases();
        }} {}

  WebPanel(const WebPanel&) = delete;
  WebPanel& operator=(const WebPanel&) = delete;

  ~WebPanel() {
    closing_.request();
    lease_keeper_.join();
  }

  Simulation& simulation() { return simulation_; }

  /// Takes the lines of standard input, and those of `page_actions`.
  void act(std::string_view line) {
    const std::scoped_lock lock{mutex_};
    run_action(actions_, line);
  }

  /// Sends the layout, and then each new state with the frames since the last.
  void follow(const std::string& page, const Site::Send& send) {
    std::string shown;
    std::uint64_t frames_seen = 0;
    PageClock::time_point heartbeat_due{};
    bool open = send(Json::object({{"layout", layout_}}).text());
    while (open) {
      auto [state, frames] = look(frames_seen);
      const bool changed = std::exchange(shown, state.text()) != state.text();
      if (changed || !frames.empty() || PageClock::now() >= heartbeat_due) {
        open = send(Json::object({{"state", changed ? state : Json{}}, {"frames", frames}}).text());
        heartbeat_due = PageClock::now() + page_heartbeat;
      }
      std::this_thread::sleep_for(page_refresh);
    }
    const std::scoped_lock lock{mutex_};
    holds_.let_go_all(page);
  }

 private:
  using Words = InputAction::Words;

  std::pair<Json, std::vector<Json>> look(std::uint64_t& frames_seen) {
    const std::scoped_lock lock{mutex_};
    return simulation_.server().act([&] {
      Json state = panel_state(terminal_, tags_, options_);
      state.add("cable_pulled", switches_.cable_pulled).add("noise", switches_.noise);
      return std::pair{state, frames_.after(std::exchange(frames_seen, frames_.count()))};
    });
  }

  std::vector<InputAction> page_actions() {
    std::vector<InputAction> all = simulation_.actions();
    const auto add = [this, &all](const char* usage, void (WebPanel::*member)(const Words&)) {
      all.push_back({usage, "", [this, member](const Words& words) {
                       (this->*member)(words);
                       return "";
                     }});
    };
    add("hold PAGE NAME", &WebPanel::hold);
    add("keep PAGE", &WebPanel::keep);
    add("let-go PAGE NAME", &WebPanel::let_go);
    add("pull-cable on|off", &WebPanel::pull_cable);
    add("noise on|off", &WebPanel::add_noise);
    return all;
  }

  void hold(const Words& words) {
    holds_.hold(std::string{words[0]}, std::string{words[1]}, PageClock::now());
  }

  void keep(const Words& words) { holds_.keep(std::string{words[0]}, PageClock::now()); }
  void let_go(const Words& words) { holds_.let_go(std::string{words[0]}, std::string{words[1]}); }
  void pull_cable(const Words& words) { flip(switches_.cable_pulled, words[0]); }
  void add_noise(const Words& words) { flip(switches_.noise, words[0]); }

  void flip(bool& line_switch, std::string_view position) {
    line_switch = parse_boolean(position);
    simulation_.server().set_faults(switched_faults(switches_, usual_faults_));
  }

  void end_old_leases() {
    while (!closing_.wait_for(lease_check)) {
      const std::scoped_lock lock{mutex_};
      holds_.expire(PageClock::now());
    }
  }

  const sim::Terminal& terminal_;
  const hmi::TagTable& tags_;
  HmiOptions options_;
  Json layout_;
  sim::Faults usual_faults_;
  FrameLog frames_;  // Like the terminal, only for use inside `Server::act`.
  Simulation simulation_;
  std::vector<InputAction> actions_;

  std::mutex mutex_;  // For the holds and the switches. Taken before the server's own.
  Holds holds_;
  LineSwitches switches_;

  Interrupt closing_;
  std::thread lease_keeper_;
};

}  // namespace

void simulate_with_page(Context& context, const SimulateOptions& options,
                        const ListenAddress& address, sim::Terminal& terminal,
                        const hmi::TagTable& tags) {
  // A tag beyond the end of a shortened table is an error now, and not when a page opens.
  panel_state(terminal, tags, hmi_options(context));
  WebPanel panel{context, options, terminal, tags};
  const Site site{.files = page_files(),
                  .act = std::bind_front(&WebPanel::act, &panel),
                  .follow = std::bind_front(&WebPanel::follow, &panel)};
  const std::unique_ptr<HttpServer> server = serve_http(address, site);
  panel.simulation().run(server->url());
}

}  // namespace ptlink::cli

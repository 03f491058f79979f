#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <string>

namespace ptlink::cli {

/// Which pages hold which buttons. A button is down while some page keeps saying that it holds it,
/// so one that crashes or loses its network lets go. It reads no clock. Not thread-safe.
class Holds {
 public:
  using Time = std::chrono::steady_clock::time_point;
  /// Presses a button or lets go of it. Throws `std::runtime_error` if the terminal takes no input.
  using Push = std::function<void(const std::string& button, bool down)>;

  /// How long a hold lasts without `keep`.
  static constexpr std::chrono::seconds lease{2};

  explicit Holds(Push push) : push_{std::move(push)} {}

  /// Throws what `push` throws, and then holds nothing.
  void hold(const std::string& page, const std::string& button, Time now);
  /// Renews the page's holds. It never presses, so a hold that has ended takes a new one.
  void keep(const std::string& page, Time now);
  void let_go(const std::string& page, const std::string& button);
  void let_go_all(const std::string& page);

  /// Ends the holds whose lease is over, and repeats the releases that the terminal did not take.
  void expire(Time now);

 private:
  void release_unheld();

  Push push_;
  // For each button that is down, its pages and the ends of their leases.
  std::map<std::string, std::map<std::string, Time>> down_;
};

}  // namespace ptlink::cli

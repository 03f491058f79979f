#pragma once

#include <memory>
#include <vector>

#include <ptlink/hmi/basic_hmi.hpp>

#include "hmi/run/hmi_session.hpp"

namespace ptlink::detail {

/// What `BasicHmi` sees of the code that runs its session, whichever Asio that has.
class HmiDriver {
 public:
  /// Throws `Error` for a bad tag or option.
  HmiDriver(std::vector<Tag> tags, const HmiOptions& options);
  HmiDriver(const HmiDriver&) = delete;
  HmiDriver& operator=(const HmiDriver&) = delete;
  virtual ~HmiDriver() = default;

  [[nodiscard]] const TagTable& tags() const { return *tags_; }
  [[nodiscard]] const HmiOptions& options() const { return options_; }
  hmi::HmiSession& session() { return hmi_session_; }

  /// Calls `action` with the core locked, and has the session run soon if that gave it work.
  template <typename Action>
  void with_core(Action action) {
    std::unique_lock lock = hmi_session_.lock();
    action(hmi_session_.core());
    if (hmi_session_.core().take_wake_request()) {
      lock.unlock();
      wake();
    }
  }

  /// Does nothing the second time.
  virtual void close() = 0;
  [[nodiscard]] virtual Counters counters() = 0;

 private:
  virtual void wake() = 0;

  HmiOptions options_;
  std::shared_ptr<const TagTable> tags_;
  hmi::HmiSession hmi_session_;
};

}  // namespace ptlink::detail

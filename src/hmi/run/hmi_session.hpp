#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>

#include "hmi/rules/rules.hpp"
#include "link/session/machine.hpp"
#include "memory_link/session/memory_link_session.hpp"

namespace ptlink::hmi {

/// The rules on top of a client's session, with no I/O and no clock. It gives the rules every event
/// ahead of the result that followed it, which a client's separate handlers could not promise.
///
/// The rules have a mutex of their own, which is never held while the session or a trace runs. So
/// the program can reach them while the port is busy.
class HmiSession final : public session::Machine {
 public:
  /// `seed` picks the first fence address. Throws `Error` if an option is invalid.
  HmiSession(std::shared_ptr<const TagTable> tags, const HmiOptions& options, std::uint32_t seed,
             Calendar calendar);

  /// Hold the lock while using the rules. Call `wake` afterwards if they ask for it.
  [[nodiscard]] std::unique_lock<std::mutex> lock() const { return std::unique_lock{mutex_}; }
  Rules& core() { return rules_; }

  void opened(TimePoint now) override;
  void not_opened(const Error& cause, TimePoint now) override;
  void closed(const Error& cause, TimePoint now) override;
  void suspended(TimePoint now) override;
  void received(std::string_view bytes, TimePoint now) override;
  void wake(TimePoint now) override;
  void tick(TimePoint now) override;
  [[nodiscard]] std::optional<TimePoint> deadline() const override;
  [[nodiscard]] bool gave_up() const override { return session_.gave_up(); }
  [[nodiscard]] bool link_up() const override { return session_.link_up(); }
  session::HostLine& line() override { return session_.line(); }

 private:
  void pump(TimePoint now);
  std::optional<AnyCommand> consult_rules(TimePoint now);

  session::MemoryLinkSession session_;
  mutable std::mutex mutex_;
  Rules rules_;
};

}  // namespace ptlink::hmi

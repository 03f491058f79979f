#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>

#include "hmi/core/core.hpp"
#include "link/session/machine.hpp"
#include "memory_link/session/memory_link_session.hpp"

namespace ptlink::hmi {

/// The core on top of a client's session, with no I/O and no clock. It gives the core every event
/// ahead of the result that followed it, which a client's separate handlers could not promise.
///
/// The core has a mutex of its own, which is never held while the session or a trace runs. So the
/// program can reach it while the port is busy.
class HmiSession final : public session::Machine {
 public:
  /// `seed` picks the first fence address and the marker's values. Throws `Error` if an option is
  /// invalid.
  HmiSession(std::shared_ptr<const TagTable> tags, const HmiOptions& options, std::uint32_t seed,
             Calendar calendar);

  /// Hold the lock while using the core. Call `wake` afterwards if it asks for that.
  [[nodiscard]] std::unique_lock<std::mutex> lock() const { return std::unique_lock{mutex_}; }
  Core& core() { return core_; }

  // An exception in any of these closes the core, and becomes its error.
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
  struct Flight {
    Counters counters{};  // At its start.
    bool writes = false;
    std::optional<TimePoint> sent{};
  };

  /// The session's counts that the core has been told of.
  struct Seen {
    std::uint64_t timeouts = 0;
    std::uint64_t retries = 0;
    std::uint64_t answers = 0;
    std::uint64_t double_losses = 0;
  };

  template <typename Action>
  void guarded(Action action);
  Options session_options(Options options);
  void pump(TimePoint now, Age age = Age::fresh);
  std::optional<AnyCommand> consult_core(TimePoint now, Age age);
  CommandResult result_of(detail::Outcome<Reply> outcome, TimePoint now);

  session::MemoryLinkSession session_;
  std::optional<Flight> flight_;
  Seen seen_;
  mutable std::mutex mutex_;
  Core core_;
};

}  // namespace ptlink::hmi

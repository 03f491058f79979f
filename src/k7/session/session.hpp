#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include <ptlink/k7/detail/dedicated.hpp>

#include "k7/session/job.hpp"
#include "k7/session/reply_order.hpp"
#include "k7/session/turns.hpp"
#include "link/session/session.hpp"
#include "link/session/symptoms.hpp"

namespace ptlink::k7 {

/// The rules of the dedicated protocol. One request is on the line at a time: `Turns` says for
/// which station, and that station's `ReplyOrder` whether a fence must go first.
class Session final : public session::Session<detail::K7Dedicated, StationJob> {
 public:
  /// `seed` picks the size of the first fence. Throws `Error` if an option is invalid.
  Session(const Options& options, std::uint32_t seed);

 private:
  struct Station {
    ReplyOrder order;
    /// The last that a command has used, for requests of our own.
    std::optional<Address> address{};
    /// The body of the registration that each monitor is known to hold, by number.
    std::array<std::string, monitor_count> monitors{};
  };

  enum class Purpose { fence, registration, part };

  /// The request whose reply is awaited. It outlives a cancelled job, or the next request could
  /// collide with its reply on a two-wire line.
  struct Flight {
    int station = 0;
    Purpose purpose = Purpose::part;
    PlannedRequest request{};
    std::optional<int> monitor{};
    std::optional<Jobs::iterator> entry{};
    session::TimePoint started{};
    session::TimePoint deadline{};
    session::Symptoms symptoms{};
    bool garbled = false;  ///< Its reply has come, but cannot be used.
  };

  StationJob plan(AnyCommand command) override;
  StationJob::Outcome abandon(StationJob& job, const Error& cause) override;
  [[nodiscard]] bool has_effect(const StationJob& job) const override { return job.has_effect(); }
  [[nodiscard]] std::optional<AnyCommand> heartbeat_request() const override;
  [[nodiscard]] bool still_answers() const override { return !turns_.all_silent(); }
  void on_opened() override { reader_ = {}; }
  void on_bytes(std::string_view bytes) override;
  void on_closed() override;
  void advance() override;
  [[nodiscard]] std::optional<session::TimePoint> next_deadline() const override;

  // Sending.
  Flight prepare(Jobs::iterator entry);
  void launch(Flight flight);

  // Receiving.
  void on_piece(const wire::Piece& piece);
  void on_damage(std::string_view bytes);
  /// Whether it has the station and the opcode of the request in flight.
  [[nodiscard]] bool is_awaited(const Message& message) const;
  void on_reply(const Message& reply);

  // Ending a flight.
  Flight land();
  void on_ack(const Flight& flight, const Values& values);
  void on_nak(const Flight& flight, PlcError code);
  void on_deadline();
  [[nodiscard]] Error explain_failure(const Flight& flight) const;
  void fail_try(Jobs::iterator entry, const Error& cause);

  Station& station(int number);
  /// What the flight's monitor is known to hold.
  std::string& registered(const Flight& flight);

  Options options_;
  std::uint32_t seed_;
  FrameReader reader_;
  Turns turns_;
  std::map<int, Station> stations_;
  std::optional<Flight> flight_;
  std::size_t owed_bytes_ = 0;  // Of a late reply, which may come ahead of the next.
};

}  // namespace ptlink::k7

template <>
struct ptlink::session::SessionFor<ptlink::detail::K7Dedicated> {
  using Type = k7::Session;
};

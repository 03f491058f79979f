#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <ptlink/panel/areas.hpp>
#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/events.hpp>
#include <ptlink/session/options.hpp>

namespace ptlink {

/// How a mirror's writes are sent. May gain fields at the end.
struct FlushOptions {
  bool verify = false;  ///< See `WriteWords::verify`.
};

/// The values that the terminal should show. Set them as often as you like; a flush sends the
/// latest of those that changed, in the fewest bytes and in no promised order. A cell that was
/// never set is never written. Give every event of the client to `observe`.
///
/// Not thread-safe. A mirror that was moved from can only be destroyed or assigned to.
class Mirror {
 public:
  /// The writes of one flush. Keep it until `end_flush`: once its last copy is gone without that,
  /// its values are pending again. It may outlive the mirror.
  class Flush {
   public:
    /// What to give to a client. May be empty.
    [[nodiscard]] const WriteBatch& batch() const noexcept { return *batch_; }

   private:
    friend class Mirror;
    explicit Flush(std::shared_ptr<const WriteBatch> batch) : batch_{std::move(batch)} {}

    std::shared_ptr<const WriteBatch> batch_;
  };

  /// `options` are the client's. Without the notify area, the mirror cannot see a return to RUN.
  /// Throws like `Panel`'s constructor.
  explicit Mirror(const SystemAreas& areas, const Options& options = {});

  Mirror(Mirror&& other) noexcept;
  Mirror& operator=(Mirror&& other) noexcept;
  ~Mirror();

  // A setter throws `Error`, and changes nothing, if a client would refuse the write. It also
  // refuses the system areas and the clock entries, which are `Panel`'s.

  void set_word(int word, std::uint16_t value);
  void set_numeral(int entry, Numeral value);
  /// `text` is UTF-8. For `length`, see `WriteString::length`.
  void set_string(int entry, std::string_view text, int length = max_string_length);
  /// With no conversion, as marks need.
  void set_raw_string(int entry, std::string_view bytes, int length = max_string_length);
  void set_bit(int entry, bool on);

  // The latest value of a cell, be it the application's or the operator's; nothing if it is not
  // set.

  [[nodiscard]] std::optional<std::uint16_t> word(int word) const;
  [[nodiscard]] std::optional<Numeral> numeral(int entry) const;
  /// UTF-8, without padding.
  [[nodiscard]] std::optional<std::string> string(int entry) const;
  [[nodiscard]] std::optional<bool> bit(int entry) const;

  /// Stops mirroring a cell, as if it had never been set.
  void forget(Area area, int address);

  /// Takes in an event. Call it for the events that are waiting before you flush.
  ///
  /// - An operator's entry in a cell that is set becomes its value, even over one not yet sent; a
  ///   touch switch keeps unsent changes to the other bits of its word. If a write to that cell may
  ///   have crossed the entry, the next flush writes the entry back.
  /// - After `EventsLost`, a cell is written only when its value changes.
  /// - Whatever may mean a restart calls `restore`: a link that comes back, a return to RUN, and
  ///   `EventsLost::after_silence`.
  void observe(const Event& event);

  /// Makes every value pending. An entry that the mirror has not observed will be overwritten.
  void restore();

  /// Whether any value still awaits a flush or its confirmation.
  [[nodiscard]] bool pending() const;

  /// Plans the writes of all pending values, for either client to run. Values may be set and events
  /// observed meanwhile. Only one flush is in flight at a time: until it ends, others are empty.
  [[nodiscard]] Flush begin_flush(const FlushOptions& options = {});

  /// Reports the result of a flush, also of one that failed. What is not confirmed stays pending.
  /// Does nothing for a flush that has ended.
  void end_flush(const Flush& flush, Written written);

  /// Both steps on a `BlockingClient`. Throws what its `exec` throws.
  template <typename Client>
  void flush(Client& client, const FlushOptions& options = {}) {
    const Flush started = begin_flush(options);
    try {
      end_flush(started, client.exec(started.batch()));
    } catch (const Error& error) {
      end_flush(started, Written{error.confirmed()});
      throw;
    }
  }

  /// The same, but a failure sets `error`.
  template <typename Client>
  void flush(Client& client, std::error_code& error, const FlushOptions& options = {}) {
    const Flush started = begin_flush(options);
    end_flush(started, client.exec(started.batch(), error));
  }

 private:
  class State;

  std::unique_ptr<State> state_;
};

}  // namespace ptlink

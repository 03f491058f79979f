#pragma once

// The commands that a transfer client runs. Each is a plain value that names its `Result`. They may
// gain fields at the end, so initialise them by name.
//
// Each takes the terminal out of RUN, and sends it back however the command ends. A read returns
// only what two or more undamaged copies agree on.

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <ptlink/link/results.hpp>
#include <ptlink/protocol/error.hpp>
#include <ptlink/transfer/backup.hpp>
#include <ptlink/transfer/items.hpp>

namespace ptlink::transfer {

/// Reads one screen. The result is empty if the terminal has none of that number.
struct ReadScreen {
  using Result = std::optional<Item>;
  int number = 1;
};

/// Reads every screen, and returns them by number.
struct ReadAllScreens {
  using Result = std::vector<Item>;
};

/// Reads the marks, the system memory or the memory tables. The result is empty if the terminal
/// has none. The size is always even, since nothing tells a pad from data.
struct ReadData {
  using Result = std::optional<Item>;
  ItemKind kind = ItemKind::memory_tables;  ///< Any but `ItemKind::screen`.
};

/// Reads a display history, in the terminal's order.
struct ReadHistory {
  using Result = std::vector<HistoryRecord>;
  HistoryOrder order = HistoryOrder::time;
};

/// Reads every screen, the marks, the system memory and the memory tables.
struct ReadBackup {
  using Result = Backup;
};

/// What could be read of a terminal. It is a whole backup only if nothing is `missing`. May gain
/// fields at the end.
struct PartialBackup {
  struct Missing {
    std::string item;  ///< For people: "screen 12", "memory tables".
    Error cause;
  };

  Backup backup{};
  std::vector<Missing> missing{};
};

/// Like `ReadBackup`, but goes on past an item that cannot be read, and keeps what it has if the
/// port is lost. It fails only if it has nothing to keep, or is cancelled.
struct ReadWhatIsSound {
  using Result = PartialBackup;
  bool screens_only = false;
};

/// Tells for each item whether the terminal already holds just that. In doubt, it says no.
struct CompareItems {
  using Result = std::vector<bool>;
  std::vector<Item> items{};
};

/// Writes screens or other items in order, and stops at the first that fails; the terminal may then
/// hold that one in part. All are checked before any is sent. Each replaces the item of its kind
/// and number. `Written::confirmed` counts items.
struct WriteItems {
  using Result = Written;
  std::vector<Item> items{};
  /// Read each item back, write it again if it differs, and in the end fail with
  /// `Errc::verify_failed`. Without this, a packet that is lost or doubled can go unnoticed.
  bool verify = true;
};

/// Like `WriteItems`, but refuses another model's backup with `Errc::not_supported`. Screens that
/// the backup lacks stay on the terminal: the protocol cannot delete.
struct WriteBackup {
  using Result = Written;
  Backup backup{};
  bool verify = true;  ///< See `WriteItems::verify`.
};

/// Any one command of this header. May gain alternatives.
using AnyCommand = std::variant<ReadScreen, ReadAllScreens, ReadData, ReadHistory, ReadBackup,
                                WriteItems, WriteBackup, ReadWhatIsSound, CompareItems>;

}  // namespace ptlink::transfer

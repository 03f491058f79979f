#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "cli/core/process.hpp"

namespace ptlink::cli {

/// The lines of standard input, read on a thread of its own so that a wait for one can be ended.
/// Thread-safe.
class LineReader {
 public:
  /// A line of more than `limit` bytes is handed over at once with one byte more than that, and
  /// the rest of it is skipped.
  LineReader(const Process& process, std::size_t limit);
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;
  ~LineReader() { close(); }

  /// The next line without its LF, or nothing once the input has ended or `timeout` has passed.
  std::optional<std::string> take(std::optional<std::chrono::milliseconds> timeout = {});

  /// Whether `take` will give no more lines.
  [[nodiscard]] bool ended() const;
  /// Why the input could not be read to its end, or else "". The line that was cut is dropped.
  [[nodiscard]] std::string failure() const;

  /// Ends the input here.
  void close();

 private:
  struct Shared;
  // No portable call ends a read of standard input, so the thread may outlive this object.
  std::shared_ptr<Shared> shared_;
};

}  // namespace ptlink::cli

#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "cli/core/console.hpp"
#include "cli/core/failure.hpp"

namespace ptlink::cli {

/// Writes lines to one stream on a thread of its own, so that a reader who takes none holds up
/// nobody else. The caller bounds the backlog. Thread-safe.
class LineWriter {
 public:
  /// `Console::print_line` or `Console::note`.
  using Stream = void (Console::*)(std::string_view line);

  LineWriter(const Process& process, Stream stream);
  LineWriter(const LineWriter&) = delete;
  LineWriter& operator=(const LineWriter&) = delete;
  /// Drops the backlog.
  ~LineWriter();

  /// Never waits. After a failure, lines are dropped.
  void put(std::string line);

  /// Waits up to `timeout` until at most `bytes` are unwritten, and tells whether that is so.
  [[nodiscard]] bool await_backlog(std::size_t bytes, std::chrono::milliseconds timeout) const;

  /// What the console threw, if a write has failed.
  [[nodiscard]] std::optional<Failure> failure() const;

 private:
  struct Shared;
  // No portable call ends a blocked write, so the thread may outlive this object.
  std::shared_ptr<Shared> shared_;
};

}  // namespace ptlink::cli

#pragma once

// Reading the logs of other programs.

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/decode/capture.hpp"

namespace ptlink::cli {

/// The traffic in a log of socat, ser2net or strace; nothing if `text` is none of those. Throws
/// `BadInput` if the log lacks some of the bytes.
std::optional<std::vector<Burst>> read_log(std::string_view text);

/// A log cuts frames wherever a read ended, and mixes the directions. This puts them together
/// again.
class LoggedStreams {
 public:
  /// `stream` is any name for one direction of one connection.
  void add(const std::string& stream, const Burst& piece);

  /// Bursts that end where frames do, in the order of their first lines. Call it once.
  std::vector<Burst> finish();

 private:
  std::map<std::string, Burst> unfinished_;
  std::vector<Burst> finished_;
};

/// Whether strace wrote it, for a call that moves bytes.
bool is_strace_line(std::string_view line);
std::vector<Burst> read_strace_log(std::string_view text);

}  // namespace ptlink::cli

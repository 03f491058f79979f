// The logs that socat and ser2net write, and what they share with strace's.

#include "cli/decode/logs.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "cli/core/text.hpp"
#include "cli/core/values.hpp"

namespace ptlink::cli {
namespace {

// "1b 50 54", up to a wider gap or anything else.
std::string leading_hex_pairs(std::string_view text) {
  std::string bytes;
  for (const std::string_view pair : split(trim(text), ' ')) {
    const std::optional<char> byte = hex_byte(pair);
    if (!byte) {
      break;
    }
    bytes += *byte;
  }
  return bytes;
}

// "> 2026/01/02 03:04:05.000001  length=8 from=0 to=7", and then the bytes on lines of their own.
class SocatReader {
 public:
  static bool is_heading(std::string_view line) {
    return (line.starts_with("> ") || line.starts_with("< ")) &&
           line.find(length_key) != std::string_view::npos &&
           line.find(" from=") != std::string_view::npos;
  }

  std::vector<Burst> read(std::string_view text) {
    for (std::size_t number = 1; !text.empty(); ++number) {
      const std::string_view line = trim(take_line(text));
      if (is_heading(line)) {
        check_complete();
        const std::string_view length = line.substr(line.find(length_key) + length_key.size());
        due_ = parse_word(length.substr(0, length.find(' ')));
        direction_ = line.substr(0, 1);
        heading_line_ = number;
      } else if (due_ > 0) {
        const std::string bytes = leading_hex_pairs(line);
        due_ -= std::ssize(bytes);
        streams_.add(direction_, {.bytes = bytes, .line = number});
      }
    }
    check_complete();
    return streams_.finish();
  }

 private:
  static constexpr std::string_view length_key = " length=";

  void check_complete() const {
    if (due_ != 0) {
      throw BadInput{fmt::format(
          "line {}: the bytes below do not match this length; run socat with -x", heading_line_)};
    }
  }

  LoggedStreams streams_;
  std::string direction_;
  std::size_t heading_line_ = 0;
  std::ptrdiff_t due_ = 0;
};

// "2026/01/02 03:04:05 term 1b 50 54 30  |.PT0|". The time is optional.
std::optional<Burst> read_ser2net_line(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of("0123456789/:. "), line.size()));
  const std::string_view side = line.substr(0, line.find(' '));
  if (side != "tcp" && side != "term") {
    return std::nullopt;
  }
  return Burst{.bytes = leading_hex_pairs(line.substr(side.size())),
               .sender = side == "tcp" ? Sender::host : Sender::device};
}

std::vector<Burst> read_ser2net_log(std::string_view text) {
  LoggedStreams streams;
  for (std::size_t number = 1; !text.empty(); ++number) {
    if (std::optional<Burst> piece = read_ser2net_line(take_line(text))) {
      piece->line = number;
      streams.add(piece->sender == Sender::host ? "tcp" : "term", *piece);
    }
  }
  return streams.finish();
}

}  // namespace

void LoggedStreams::add(const std::string& stream, const Burst& piece) {
  Burst& held = unfinished_[stream];
  if (held.bytes.empty()) {
    held = piece;
  } else {
    held.bytes += piece.bytes;
  }
  if (const std::size_t end = piece.bytes.rfind('\r'); end != std::string::npos) {
    Burst rest{.bytes = piece.bytes.substr(end + 1), .sender = piece.sender, .line = piece.line};
    held.bytes.resize(held.bytes.size() - rest.bytes.size());
    finished_.push_back(std::exchange(held, std::move(rest)));
  }
}

std::vector<Burst> LoggedStreams::finish() {
  for (auto& [stream, held] : unfinished_) {
    if (!held.bytes.empty()) {
      finished_.push_back(std::move(held));
    }
  }
  std::ranges::stable_sort(finished_, {}, &Burst::line);
  return std::move(finished_);
}

std::optional<std::vector<Burst>> read_log(std::string_view text) {
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = trim(take_line(rest));
    if (SocatReader::is_heading(line)) {
      return SocatReader{}.read(text);
    }
    if (read_ser2net_line(line) && line.ends_with('|')) {
      return read_ser2net_log(text);
    }
    if (is_strace_line(line)) {
      return read_strace_log(text);
    }
  }
  return std::nullopt;
}

}  // namespace ptlink::cli

// The log that strace writes: 5325  03:13:23.992725 write(6, "\33PT001F\r", 8) = 8

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include <fmt/format.h>

#include "base/ascii.hpp"
#include "base/strings.hpp"
#include "cli/core/failure.hpp"
#include "cli/core/text.hpp"
#include "cli/decode/logs.hpp"

namespace ptlink::cli {
namespace {

constexpr std::array<std::string_view, 10> moving_calls{
    "read", "readv", "recv", "recvfrom", "recvmsg", "write", "writev", "send", "sendto", "sendmsg"};

constexpr std::string_view unfinished_mark = "<unfinished ...>";
constexpr std::string_view resumed_start = "<... ";
constexpr std::string_view resumed_end = " resumed>";

struct LoggedCall {
  std::string_view thread;  // Empty without -f.
  std::string_view name;
  std::string_view rest;
  bool resumed = false;
};

std::string_view leading_digits(std::string_view text) {
  return text.substr(0, text.find_first_not_of("0123456789"));
}

LoggedCall call_in(std::string_view line) {
  if (line.starts_with("[pid")) {
    line = trim(line.substr(4));
  }
  LoggedCall call;
  if (const std::string_view number = leading_digits(line);
      line.find_first_of(" ]") == number.size()) {
    call.thread = number;
  }
  line.remove_prefix(std::min(line.find_first_not_of("0123456789:.] "), line.size()));
  call.resumed = line.starts_with(resumed_start);
  line.remove_prefix(call.resumed ? resumed_start.size() : 0);
  const std::string_view end = call.resumed ? resumed_end : "(";
  if (const std::size_t size = line.find(end); size != std::string_view::npos) {
    call.name = line.substr(0, size);
    call.rest = line.substr(size + end.size());
  }
  return call;
}

bool moves_bytes(const LoggedCall& call) {
  return std::ranges::count(moving_calls, call.name) > 0;
}

// `text` starts with the backslash, and has more.
char take_c_escape(std::string_view& text) {
  constexpr std::string_view letters = "tnvfr";
  constexpr std::string_view meanings = "\t\n\v\f\r";
  constexpr int octal = 8;
  if (const std::optional<char> byte = take_escaped_byte(text)) {
    return *byte;
  }
  const std::string_view digits = text.substr(1, 3);
  unsigned code = 0;
  const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), code, octal).ptr;
  if (end == digits.data()) {
    const std::size_t letter = letters.find(*end);
    code = static_cast<unsigned char>(letter == std::string_view::npos ? *end : meanings[letter]);
    ++end;
  }
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return static_cast<char>(code);
}

// The call's buffer, or all those of a vector. Other strings, such as addresses, are left out.
std::string bytes_in(std::string_view rest) {
  const std::string_view opening =
      rest.find("iov_base=\"") == std::string_view::npos ? "\"" : "iov_base=\"";
  std::string bytes;
  for (auto start = rest.find(opening); start != std::string_view::npos;
       start = opening.size() > 1 ? rest.find(opening) : std::string_view::npos) {
    rest.remove_prefix(start + opening.size());
    while (rest.size() > 1 && !rest.starts_with('"')) {
      if (rest.starts_with('\\')) {
        bytes += take_c_escape(rest);
      } else {
        bytes += rest.front();
        rest.remove_prefix(1);
      }
    }
  }
  return bytes;
}

// Colour codes begin with ESC too. After noise, it takes a whole frame to tell one from chance.
bool starts_a_frame(std::string_view bytes) {
  constexpr std::size_t longest_noise = 8;
  const std::size_t start = bytes.find(ascii::esc);
  if (start > longest_noise || bytes.substr(start).starts_with("\x1B[")) {
    return false;
  }
  return start == 0 || bytes.ends_with(ascii::cr);
}

class StraceReader {
 public:
  std::vector<Burst> read(std::string_view text) {
    for (line_ = 1; !text.empty(); ++line_) {
      read_call(call_in(trim(take_line(text))));
    }
    return streams_.finish();
  }

 private:
  // Another thread's call can come between the two halves of one.
  void read_call(const LoggedCall& call) {
    if (call.name == "close" && !call.resumed) {
      ports_.erase(std::string{leading_digits(call.rest)});
    }
    if (!moves_bytes(call)) {
      return;
    }
    std::string& whole = first_halves_[std::string{call.thread}];
    whole = (call.resumed ? whole : "") + std::string{call.rest};
    if (!whole.ends_with(unfinished_mark) && whole.find("MSG_PEEK") == std::string::npos) {
      take_bytes(call.name.starts_with('r'), whole);
    }
  }

  void take_bytes(bool reads, std::string_view call) {
    constexpr std::string_view before_result = " = ";
    const std::size_t result = call.rfind(before_result);
    std::size_t moved = 0;
    if (result != std::string_view::npos) {
      std::from_chars(call.data() + result + before_result.size(), call.data() + call.size(),
                      moved);
    }
    std::string bytes = bytes_in(call);
    const std::string descriptor{leading_digits(call)};
    if (starts_a_frame(bytes)) {
      ports_.insert(descriptor);
    }
    if (moved == 0 || !ports_.contains(descriptor)) {
      return;
    }
    if (bytes.size() < moved) {
      throw BadInput{fmt::format("line {}: strace has left bytes out; run it with -s 4096", line_)};
    }
    bytes.resize(moved);
    streams_.add(descriptor + (reads ? " in" : " out"), {.bytes = bytes, .line = line_});
  }

  LoggedStreams streams_;
  std::set<std::string> ports_;                      // The descriptors on which a frame has begun.
  std::map<std::string, std::string> first_halves_;  // By thread.
  std::size_t line_ = 0;
};

}  // namespace

bool is_strace_line(std::string_view line) {
  const LoggedCall call = call_in(line);
  return moves_bytes(call) && !leading_digits(call.rest).empty();
}

std::vector<Burst> read_strace_log(std::string_view text) {
  return StraceReader{}.read(text);
}

}  // namespace ptlink::cli

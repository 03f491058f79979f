#include "cli/decode/capture.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "base/text_file.hpp"
#include "cli/core/failure.hpp"
#include "cli/core/text.hpp"
#include "cli/decode/logs.hpp"

namespace ptlink::cli {
namespace {

// The reverse of `escape_bytes`.
std::string unescape_bytes(std::string_view text) {
  constexpr std::string_view letters = "ern\\";
  constexpr std::string_view meanings = "\x1B\r\n\\";
  std::string bytes;
  while (!text.empty()) {
    const bool escaped = text.size() > 1 && text.front() == '\\';
    const std::size_t letter = escaped ? letters.find(text[1]) : std::string_view::npos;
    if (const std::optional<char> byte = take_escaped_byte(text)) {
      bytes += *byte;
    } else if (letter != std::string_view::npos) {
      bytes += meanings[letter];
      text.remove_prefix(2);
    } else {
      bytes += text.front();
      text.remove_prefix(1);
    }
  }
  return bytes;
}

// "0.006 > \eRM98447CA\r". The time may be missing, and so may the mark before an escape.
std::optional<Burst> read_trace_line(std::string_view line) {
  const std::string_view rest =
      trim(line.substr(std::min(line.find_first_not_of("0123456789., \t"), line.size())));
  const bool marked =
      rest.size() > 2 && rest.find_first_of("><!#") == 0 && trim(rest.substr(1, 1)).empty();
  if (!marked) {
    // A prompt or a log's own prefix may come first.
    const std::size_t start = line.find("\\e");
    if (start == std::string_view::npos || !(rest.starts_with('\\') || rest.ends_with("\\r"))) {
      return std::nullopt;
    }
    return Burst{.bytes = unescape_bytes(trim(line.substr(start)))};
  }
  const std::string_view payload = trim(rest.substr(1));
  if (rest.starts_with('#')) {
    return Burst{.bytes = std::string{payload}, .is_note = true};
  }
  // Every frame has an escape, so this is some other program's arrow.
  if (!rest.starts_with('!') && payload.find('\\') == std::string_view::npos) {
    return std::nullopt;
  }
  Burst burst{.bytes = unescape_bytes(payload)};
  if (!rest.starts_with('!')) {
    burst.sender = rest.starts_with('>') ? Sender::host : Sender::device;
  }
  return burst;
}

// Other lines, such as the tool's own output, are passed over.
std::vector<Burst> read_trace(std::string_view text) {
  std::vector<Burst> bursts;
  for (std::size_t number = 1; !text.empty(); ++number) {
    if (std::optional<Burst> burst = read_trace_line(trim(take_line(text)))) {
      burst->line = number;
      bursts.push_back(std::move(*burst));
    }
  }
  return bursts;
}

std::vector<Burst> read_text_capture(std::string_view bytes, std::optional<CaptureForm> form) {
  const std::string text = decode_text_file(bytes).text;
  if (std::optional<std::vector<Burst>> logged = read_log(text)) {
    return std::move(*logged);
  }
  if (form != CaptureForm::hex) {
    std::vector<Burst> bursts = read_trace(text);
    if (!std::ranges::all_of(bursts, &Burst::is_note)) {
      return bursts;
    }
    if (form == CaptureForm::trace) {
      throw BadInput{"no line of it comes from --trace"};
    }
  }
  // A frame starts with 1B, so digits alone hold none, and may not be hex at all.
  if (!form && !trim(text).empty() &&
      text.find_first_not_of("0123456789* \t\n") == std::string::npos) {
    read_hex_dump(text);  // It may name a more exact cause.
    throw BadInput{"its numbers look decimal or octal; '--as hex' reads them as hex"};
  }
  return {{.bytes = read_hex_dump(text)}};
}

}  // namespace

std::vector<Burst> read_capture(std::string_view bytes, std::optional<CaptureForm> form) {
  // Every frame starts with ESC, which no text holds.
  const bool may_be_raw = !form && bytes.find('\x1B') != std::string_view::npos;
  if (form != CaptureForm::raw && (!may_be_raw || is_wide_text(bytes))) {
    try {
      return read_text_capture(bytes, form);
    } catch (const std::runtime_error& error) {
      if (form) {
        throw;
      }
      if (!may_be_raw) {
        throw BadInput{
            error.what() +
            std::string{"\nExpected raw bytes with a frame in them, a hex dump, --trace output or "
                        "a log of socat, ser2net or strace; '--as raw' takes any bytes."}};
      }
    }
  }
  return {{.bytes = std::string{bytes}}};
}

}  // namespace ptlink::cli

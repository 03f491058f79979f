#include "c/boundary.hpp"

#include <array>
#include <new>

#include <fmt/format.h>

#include <ptlink/version.hpp>

#include "base/file_bytes.hpp"
#include "base/utf8.hpp"

namespace ptlink::c {
namespace {

// Not a string: this must work without memory, and MinGW frees a thread's variables before it runs
// their destructors. The longest message, ten lines on a bad tag file, takes a fraction of it.
constexpr std::size_t message_capacity = 64 * kibibyte;
thread_local std::array<char, message_capacity> last_message{};

int report(int status, std::string_view message) noexcept {
  std::size_t length = message.copy(last_message.data(), last_message.size() - 1);
  while (length > 0 && length < message.size() && is_continuation(message[length])) {
    --length;
  }
  last_message[length] = '\0';
  return status;
}

int status_of(std::error_code error) {
  if (error == Errc::closed) {
    return PTLINK_CLOSED;
  }
  if (error == ErrorKind::refused) {
    return PTLINK_REFUSED;
  }
  if (error == ErrorKind::bad_input) {
    return PTLINK_BAD_INPUT;
  }
  return error == ErrorKind::outcome_unknown ? PTLINK_OUTCOME_UNKNOWN : PTLINK_NO_LINK;
}

void require_known(const TagValue& value, std::string_view subject) {
  if (!value.known()) {
    throw Failure{PTLINK_NO_VALUE, fmt::format("{} has no known value", subject)};
  }
}

}  // namespace

int report_exception() noexcept {
  try {
    throw;
  } catch (const Failure& failure) {
    return report(failure.status(), failure.what());
  } catch (const Error& error) {
    return report(status_of(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    return report(PTLINK_INTERNAL, "out of memory");
  } catch (const std::exception& error) {
    return report(PTLINK_INTERNAL, error.what());
  } catch (...) {
    return report(PTLINK_INTERNAL, "an unknown exception");
  }
}

TextOutput::TextOutput(char* buffer, std::size_t size)
    : buffer_{&required(buffer, "buffer")}, size_{size} {
  if (size > 0) {
    buffer[0] = '\0';
  }
}

void TextOutput::assign(std::string_view text) const {
  if (text.size() >= size_) {
    throw Failure{PTLINK_SHORT_BUFFER, fmt::format("the text needs a buffer of {} bytes, not {}",
                                                   text.size() + 1, size_)};
  }
  // A terminal's memory can hold one, and the caller would take it for the end.
  if (text.find('\0') != std::string_view::npos) {
    throw Failure{PTLINK_REFUSED, "the text holds a NUL, so it is no C string"};
  }
  buffer_[text.copy(buffer_, text.size())] = '\0';
}

double number_in(const TagValue& value, std::string_view subject) {
  require_known(value, subject);
  if (value.text()) {
    throw input_error(fmt::format("{} holds text, not a number", subject));
  }
  return value.number().value_or(value.on() ? 1 : 0);
}

std::string text_in(const TagValue& value, std::string_view subject) {
  require_known(value, subject);
  if (!value.text()) {
    throw input_error(fmt::format("{} holds a number, not text", subject));
  }
  return *value.text();
}

}  // namespace ptlink::c

const char* ptlink_version() {
  return ptlink::version.data();  // It views a literal, so a NUL follows.
}

const char* ptlink_last_error() {
  return ptlink::c::last_message.data();
}

#pragma once

// The rules at the top of <ptlink/ptlink.h>. A function clears its output before anything else can
// fail, and runs inside `guarded`.

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

#include <ptlink/hmi/value.hpp>
#include <ptlink/ptlink.h>

#include "base/input_error.hpp"

namespace ptlink::c {

/// For a status that no `Error` stands for.
class Failure : public std::runtime_error {
 public:
  Failure(int status, const std::string& message) : std::runtime_error{message}, status_{status} {}

  [[nodiscard]] int status() const noexcept { return status_; }

 private:
  int status_;
};

/// Keeps the message of the exception that is being handled, and returns its status.
int report_exception() noexcept;

template <typename Body>
int guarded(Body body) noexcept {
  try {
    body();
    return PTLINK_OK;
  } catch (...) {
    return report_exception();
  }
}

/// `name` is the argument's, as in the header.
template <typename Target>
Target& required(Target* pointer, const char* name) {
  if (pointer == nullptr) {
    throw input_error(std::string{"the argument '"} + name + "' is NULL");
  }
  return *pointer;
}

inline std::string_view required_text(const char* text, const char* name) {
  return &required(text, name);
}

template <typename Target>
Target& cleared(Target* output, const char* name) {
  return required(output, name) = Target{};
}

/// A caller's buffer, which starts out as "".
class TextOutput {
 public:
  TextOutput(char* buffer, std::size_t size);

  /// Throws `Failure` unless all of it fits.
  void assign(std::string_view text) const;

 private:
  char* buffer_;
  std::size_t size_;
};

/// These throw if the value is unknown or of the other kind. Messages call it `subject`.
double number_in(const TagValue& value, std::string_view subject);
std::string text_in(const TagValue& value, std::string_view subject);

}  // namespace ptlink::c

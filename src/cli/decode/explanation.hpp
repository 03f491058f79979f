#pragma once

// How a protocol tells `decode` about its frames.

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace ptlink::cli {

/// Who sent some bytes.
enum class Sender { unknown, host, device };

/// The verdict on a frame's checksum.
enum class Checksum { absent, good, bad };

/// What one frame says.
struct Explanation {
  std::size_t size = 0;  ///< How many bytes it has; at least one.
  Sender sender = Sender::unknown;
  Checksum checksum = Checksum::absent;
  bool sound = true;      ///< False if its receiver would not take it.
  std::string meaning{};  ///< For people: "read words 10-11", or what is wrong.
};

/// Explains the frame that starts at the first of `bytes`, sound or not. Returns nothing if no
/// whole frame of its protocol starts there. `bytes` may go on past the frame, and has at least one
/// and at most `max_explained_size` bytes. `sender` is what the capture says.
using Explainer = std::function<std::optional<Explanation>(std::string_view bytes, Sender sender)>;

inline constexpr std::size_t max_explained_size = 1024;

}  // namespace ptlink::cli

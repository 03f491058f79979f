#pragma once

// How a protocol tells `decode` about its frames.

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "cli/core/context.hpp"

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

/// Explains memory link's frames. Give it those of one capture in order: some read as a request or
/// as a reply, and the request before them decides.
Explainer memory_link_explainer(const Context& context);

/// The `Explainer` of Online Transfer. It knows the frames by their letters, which memory link
/// does not use, and so needs no model.
std::optional<Explanation> explain_transfer(std::string_view bytes, Sender sender);

/// The `Explainer` of any other frame on the line of an NT20M or NT600M. It only says so.
std::optional<Explanation> explain_run_mode(std::string_view bytes, Sender sender);

}  // namespace ptlink::cli

#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "hmi/core/store.hpp"
#include "hmi/core/wiring.hpp"

namespace ptlink::hmi {

/// The slots that one command reads or writes.
struct Frame {
  std::vector<std::size_t> slots{};  ///< Ascending.
  Span span{};
  int bytes = 0;  ///< About what the request and its answer take.
};

/// Gathers neighbours into frames that are short enough not to hold up what is urgent. A tag is
/// never split, however long it is.
class Framer {
 public:
  using Filter = std::function<bool(std::size_t slot)>;

  /// It keeps the references.
  Framer(const Wiring& wiring, const Store& store, int max_bytes)
      : wiring_{wiring}, store_{store}, max_bytes_{max_bytes} {}

  /// `start`, and those near and above it that pass `filter`.
  [[nodiscard]] Frame to_read(std::size_t start, const Filter& filter) const;

  /// `start`, and those that pass `filter` which one write can carry with it. It has no gaps.
  [[nodiscard]] Frame to_write(std::size_t start, const Filter& filter) const;
  /// That write, with the slots' values.
  [[nodiscard]] WriteBatch write(const Frame& frame) const;

  /// The most bytes that a frame has, whatever the values.
  [[nodiscard]] int longest() const;

 private:
  [[nodiscard]] Frame alone(std::size_t slot, const Raw* value) const;
  [[nodiscard]] bool takes_company(std::size_t slot) const;
  [[nodiscard]] Frame like_bits(Frame frame, const Filter& filter) const;
  bool grow(Frame& frame, std::size_t slot, const Raw* value) const;

  const Wiring& wiring_;
  const Store& store_;
  int max_bytes_;
};

}  // namespace ptlink::hmi

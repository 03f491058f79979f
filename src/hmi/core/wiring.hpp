#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include <ptlink/panel/panel.hpp>

#include "hmi/tags/tag_table.hpp"

namespace ptlink::hmi {

/// Where each slot lies in the terminal. A slot is a value that is kept in step. The tags come
/// first. The screen follows as one more input, and the buzzer as one more display; without its
/// system area, each stays unused.
class Wiring {
 public:
  /// Throws `Error` if an area is missing that the screen needs.
  Wiring(std::shared_ptr<const TagTable> tags, const HmiOptions& options);

  [[nodiscard]] const std::shared_ptr<const TagTable>& tags() const { return tags_; }
  [[nodiscard]] const HmiOptions& options() const { return options_; }
  [[nodiscard]] const Panel& panel() const { return panel_; }

  [[nodiscard]] std::size_t size() const { return buzzer() + 1; }
  [[nodiscard]] bool has_screen() const;
  [[nodiscard]] std::size_t screen() const { return tags_->size(); }
  [[nodiscard]] std::size_t buzzer() const { return screen() + 1; }
  [[nodiscard]] bool is_tag(std::size_t slot) const { return slot < tags_->size(); }
  [[nodiscard]] const Tag& tag(std::size_t slot) const { return (*tags_)[slot]; }

  [[nodiscard]] std::string_view name(std::size_t slot) const;
  /// A display, an input or a button. A marker and a heartbeat count as displays.
  [[nodiscard]] TagRole role(std::size_t slot) const;
  [[nodiscard]] Span span(std::size_t slot) const;
  [[nodiscard]] bool is_bit(std::size_t slot) const {
    return is_tag(slot) && tag(slot).type == TagType::bit;
  }
  /// Whether it is a numeral or a string. A restart may reload those, and keep the words and bits.
  [[nodiscard]] bool in_tables(std::size_t slot) const;

  /// The tags with exactly this role, ascending.
  [[nodiscard]] std::vector<std::size_t> tags_with(TagRole role) const;
  /// These include the screen, and the stops.
  [[nodiscard]] const std::vector<std::size_t>& inputs() const { return inputs_; }
  [[nodiscard]] const std::vector<std::size_t>& buttons() const { return buttons_; }
  [[nodiscard]] std::optional<std::size_t> marker() const { return marker_; }

  /// Whether it is a button or an input whose changes only reading can be relied on to show.
  [[nodiscard]] bool is_polled(std::size_t slot) const;
  [[nodiscard]] bool can_show(int screen) const;

  /// Asks whether the terminal is in RUN mode. The others tell a reply or an event that says no.
  [[nodiscard]] AnyCommand ping() const;
  [[nodiscard]] bool says_stopped(const Reply& reply) const;
  [[nodiscard]] bool says_stopped(const Event& event) const;

  /// `block` must cover the slot.
  [[nodiscard]] Raw extract(std::size_t slot, const Block& block) const;
  /// Whether a reading shows `value`. A string may have kept an old tail beyond the tag's length.
  [[nodiscard]] bool shows(std::size_t slot, const Raw& reading, const Raw& value) const;
  /// Whether a terminal that has lost its memory probably holds the same.
  [[nodiscard]] bool is_blank(std::size_t slot, const Raw& raw) const;
  /// One frame. On an NT, that of a buzzer's pattern does not end another; see `needs_blank_first`.
  [[nodiscard]] WriteBatch write(std::size_t slot, const Raw& raw) const;
  [[nodiscard]] bool needs_blank_first(std::size_t slot) const {
    return slot == buzzer() && options_.areas.control;
  }

 private:
  [[nodiscard]] Buzzer buzzer_in(const Block& block) const;

  std::shared_ptr<const TagTable> tags_;
  HmiOptions options_;
  Panel panel_;
  std::vector<std::size_t> inputs_;
  std::vector<std::size_t> buttons_;
  std::optional<std::size_t> marker_;
};

}  // namespace ptlink::hmi

#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>

#include <ptlink/panel/panel.hpp>

#include "hmi/tags/tag_table.hpp"

namespace ptlink::hmi {

/// Where each slot lies in the terminal. The tags come first. With a control area, the screen
/// follows as one more input, and the buzzer as one more display.
class Wiring {
 public:
  /// Throws `Error` if an area is missing that the screen needs.
  Wiring(std::shared_ptr<const TagTable> tags, const HmiOptions& options);

  [[nodiscard]] const std::shared_ptr<const TagTable>& tags() const { return tags_; }
  [[nodiscard]] const Panel& panel() const { return panel_; }

  [[nodiscard]] std::size_t size() const { return has_screen() ? buzzer() + 1 : tags_->size(); }
  [[nodiscard]] bool has_screen() const { return panel_.areas().control.has_value(); }
  [[nodiscard]] std::size_t screen() const { return tags_->size(); }
  [[nodiscard]] std::size_t buzzer() const { return screen() + 1; }
  [[nodiscard]] bool is_tag(std::size_t slot) const { return slot < tags_->size(); }
  [[nodiscard]] const Tag& tag(std::size_t slot) const { return (*tags_)[slot]; }

  [[nodiscard]] std::string_view name(std::size_t slot) const;
  [[nodiscard]] TagRole role(std::size_t slot) const;
  [[nodiscard]] Span span(std::size_t slot) const;

  /// `block` must cover the slot.
  [[nodiscard]] Raw extract(std::size_t slot, const Block& block) const;
  /// Whether a reading shows `raw`. A string may have kept an old tail beyond the tag's length.
  [[nodiscard]] bool shows(std::size_t slot, const Raw& reading, const Raw& raw) const;
  [[nodiscard]] WriteBatch write(std::size_t slot, const Raw& raw) const;

 private:
  std::shared_ptr<const TagTable> tags_;
  Panel panel_;
};

}  // namespace ptlink::hmi

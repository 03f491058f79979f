#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>

#include <ptlink/panel/panel.hpp>

#include "hmi/tags/tag_table.hpp"

namespace ptlink::hmi {

/// Where each slot lies in the terminal. The tags come first. The screen follows as one more input,
/// and the buzzer as one more display; without its system area, each stays unused.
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
  [[nodiscard]] TagRole role(std::size_t slot) const;
  [[nodiscard]] Span span(std::size_t slot) const;

  /// Whether it is a button or an input whose changes only reading can be relied on to show.
  [[nodiscard]] bool is_polled(std::size_t slot) const;
  [[nodiscard]] bool any_polled(TagRole role) const;
  [[nodiscard]] bool can_show(int screen) const;

  /// Asks whether the terminal is in RUN mode. The others tell a reply or an event that says no.
  [[nodiscard]] AnyCommand ping() const;
  [[nodiscard]] bool says_stopped(const Reply& reply) const;
  [[nodiscard]] bool says_stopped(const Event& event) const;

  /// `block` must cover the slot.
  [[nodiscard]] Raw extract(std::size_t slot, const Block& block) const;
  /// Whether a reading shows `raw`. A string may have kept an old tail beyond the tag's length.
  [[nodiscard]] bool shows(std::size_t slot, const Raw& reading, const Raw& raw) const;
  [[nodiscard]] WriteBatch write(std::size_t slot, const Raw& raw) const;

 private:
  [[nodiscard]] Buzzer buzzer_in(const Block& block) const;

  std::shared_ptr<const TagTable> tags_;
  HmiOptions options_;
  Panel panel_;
};

}  // namespace ptlink::hmi

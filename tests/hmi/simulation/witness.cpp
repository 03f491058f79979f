#include "hmi/simulation/witness.hpp"

#include <algorithm>
#include <ranges>
#include <stdexcept>

#include "base/overloaded.hpp"
#include "hmi/simulation/cells.hpp"

namespace ptlink::test::promises {
namespace {

/// More frames than are ever on their way at once.
constexpr std::size_t remembered_frames = 64;
constexpr char esc = '\x1B';

template <typename Item>
void remember(std::deque<Item>& items, Item item) {
  items.push_back(std::move(item));
  if (items.size() > remembered_frames) {
    items.pop_front();
  }
}

/// Takes bytes from the front, up to the first ESC or CR.
std::string_view take_piece(std::string_view& bytes) {
  const std::size_t size = std::min(bytes.find_first_of("\x1B\r"), bytes.size() - 1) + 1;
  const std::string_view piece = bytes.substr(0, size);
  bytes.remove_prefix(size);
  return piece;
}

/// Adds a piece to the frame so far, and returns whether that is now whole.
bool extend(std::string& frame, std::string_view piece) {
  if (frame.ends_with('\r') || piece.ends_with(esc)) {
    frame.clear();
  }
  frame += piece.ends_with(esc) ? piece.substr(piece.size() - 1) : piece;
  return frame.starts_with(esc) && frame.ends_with('\r');
}

bool is_notification(std::string_view frame) {
  return frame.substr(1, 1) == "S" || frame.substr(1, 2) == "PM";
}

}  // namespace

Witness::Witness(Record& record)
    : record_{record}, dialect_{.model = record.terminal.model}, terminal_{record.terminal} {
  for (std::size_t index = 0; index < record.tracks.size(); ++index) {
    const Track& track = record.tracks[index];
    for (int cell = 0; cell < cell_count(track.tag); ++cell) {
      cells_.emplace(std::pair{track.tag.area, track.tag.address + cell}, index);
    }
    if (track.kind != Track::Kind::tag || track.tag.role == TagRole::button) {
      reactive_.push_back(index);
    }
    // The long layout of the notify area has the screen too.
    const std::optional<int> notify = record.terminal.areas.notify;
    const bool long_layout = dialect_.model == Model::nt620 || record.terminal.areas.compatible;
    if (track.kind == Track::Kind::screen && long_layout && notify) {
      cells_.emplace(std::pair{Area::word, *notify}, index);
    }
  }
}

void Witness::begin() {
  terminal_.take_output();
  for (Track& track : record_.tracks) {
    note(track, Author::nobody, true);
  }
}

void Witness::note(Track& track, Author author, bool always) {
  TagValue value = terminal_.screen();
  if (track.kind != Track::Kind::screen) {
    value = track.kind == Track::Kind::tag ? shown(terminal_, track.tag)
                                           : TagValue{static_cast<int>(terminal_.buzzer())};
  }
  if (always || value != track.terminal.back().value) {
    track.terminal.push_back({now_, std::move(value), author});
  }
}

void Witness::note_side_effects(Author author) {
  for (const std::size_t index : reactive_) {
    note(record_.tracks[index], author);
  }
}

std::size_t Witness::operated(std::optional<std::size_t> track, bool vanish, Time now) {
  now_ = now;
  if (track) {
    note(record_.tracks[*track], Author::person, true);
  }
  note_side_effects(Author::person);
  if (!vanish) {
    forward();
    return 0;
  }
  const std::size_t count = terminal_.take_output().size();
  last_notification_ = count > 0 ? now : last_notification_;
  return count;
}

void Witness::switch_off(bool wipe) {
  on_ = false;
  wipe_ = wipe;
}

void Witness::power_cycle(Time now) {
  now_ = now;
  lose_inbound();
  const bool battery_was_low = terminal_.status().battery_low;
  if (wipe_ || battery_was_low || dialect_.model == Model::ns) {
    terminal_.set_battery_low(true);
    terminal_.power_cycle(now);
    terminal_.set_battery_low(battery_was_low);
    record_.wipes.push_back(now);
    for (Track& track : record_.tracks) {
      note(track, Author::wipe, true);
    }
  }
  terminal_.power_cycle(now);
  note_side_effects(Author::nobody);
}

Witness::Tracks Witness::tracks_in(Area area, int first, std::size_t count) const {
  Tracks tracks;
  const auto end = cells_.lower_bound({area, first + static_cast<int>(count)});
  for (auto cell = cells_.lower_bound({area, first}); cell != end; ++cell) {
    if (tracks.empty() || tracks.back() != cell->second) {
      tracks.push_back(cell->second);
    }
  }
  return tracks;
}

Witness::Tracks Witness::written_by(const wire::Request& request) const {
  if (const auto* text = std::get_if<wire::WriteText>(&request)) {
    return tracks_in(Area::string, text->entry, 1);
  }
  const auto* write = std::get_if<wire::Write>(&request);
  if (write == nullptr) {
    return {};
  }
  Tracks tracks = tracks_in(write->area, write->first, write->values.size());
  std::erase_if(tracks, [&](std::size_t index) {
    const Tag& tag = record_.tracks[index].tag;
    if (!tag.bit || write->op == WordOp::overwrite) {
      return false;
    }
    const std::uint32_t value = write->values[static_cast<std::size_t>(tag.address - write->first)];
    return (((value >> *tag.bit) & 1U) != 0) == (write->op == WordOp::bit_and);
  });
  return tracks;
}

Witness::Tracks Witness::told_by(const wire::Message& message) const {
  const auto words = [this](const auto& event) {
    return tracks_in(Area::word, event.first, event.values.size());
  };
  return std::visit(
      Overloaded{
          [&](const wire::Data& data) {
            return tracks_in(data.area, data.first, data.values.size());
          },
          [&](const wire::Text& text) { return tracks_in(Area::string, text.entry, 1); },
          [&](const TouchEvent& event) { return tracks_in(Area::word, event.word, 1); },
          [&](const BitEvent& event) { return tracks_in(Area::bit, event.entry, 1); },
          [&](const NumeralEvent& event) { return tracks_in(Area::numeral, event.entry, 1); },
          [&](const StringEvent& event) { return tracks_in(Area::string, event.entry, 1); },
          [&](const SystemEvent& event) { return words(event); },
          [&](const MemoryEvent& event) { return words(event); },
          [](const auto& /*other*/) {
            return Tracks{};
          }},
      message);
}

void Witness::forged(const Tracks& tracks) {
  for (const std::size_t index : tracks) {
    record_.tracks[index].forgeries.push_back(now_);
  }
}

void Witness::host_sends(std::string_view bytes, Time now) {
  while (!bytes.empty()) {
    const std::string_view frame =
        bytes.substr(0, std::min(bytes.find('\r'), bytes.size() - 1) + 1);
    bytes.remove_prefix(frame.size());
    std::error_code error;
    const std::optional<wire::Request> request = wire::decode_request(frame, dialect_, error);
    if (!request) {
      throw std::runtime_error{"the host sent an illegal frame: " + escape_bytes(frame)};
    }
    for (const std::size_t index : written_by(*request)) {
      record_.tracks[index].writes.push_back(record_.frames.size());
    }
    record_.frames.push_back({.time = now, .request = *request});
    record_.traffic.push_back({now, frame.size()});
    remember(host_frames_, std::string{frame});
  }
}

void Witness::receive(std::string_view bytes, Time now) {
  advance(now);
  while (on_ && !bytes.empty()) {
    const std::string_view piece = take_piece(bytes);
    const bool inside_frame = terminal_.deadline().has_value();
    terminal_.receive(piece, now);
    if (extend(at_terminal_, piece) && inside_frame) {
      if (terminal_.mode() == sim::Mode::menu) {
        record_.menu_answers.push_back(now);
      }
      ran(at_terminal_);
    }
    forward();
  }
}

void Witness::ran(std::string_view frame) {
  std::error_code error;
  const std::optional<wire::Request> request = wire::decode_request(frame, dialect_, error);
  const Tracks tracks = request ? written_by(*request) : Tracks{};
  if (request &&
      std::find(host_frames_.rbegin(), host_frames_.rend(), frame) == host_frames_.rend()) {
    forged(tracks);
    // It was acknowledged in place of the write that the host sent.
    const auto newest_first = record_.frames | std::views::reverse;
    const auto sent = std::ranges::find_if(newest_first, &HostFrame::writes);
    if (frame.substr(1, 1) == "W" && sent != newest_first.end()) {
      forged(written_by(sent->request));
    }
  }
  for (const std::size_t index : tracks) {
    note(record_.tracks[index], Author::host);
  }
  if (!tracks.empty()) {
    note_side_effects(Author::host);
  }
}

void Witness::forward() {
  for (sim::Output& output : terminal_.take_output()) {
    Sent sent{.bytes = output.bytes, .sighting = {.made = now_}};
    if (output.kind == sim::Output::Kind::notification) {
      sent.sighting.kind = Sighting::Kind::notification;
      last_notification_ = now_;
    } else if (is_notification(output.bytes)) {
      sent.sighting = {.made = last_notification_, .kind = Sighting::Kind::repeat};
    }
    record_.traffic.push_back({now_, output.bytes.size(), is_notification(output.bytes)});
    remember(sent_, std::move(sent));
    send(output.bytes, output.kind);
  }
}

void Witness::host_receives(std::string_view bytes, Time now) {
  now_ = now;
  while (!bytes.empty()) {
    const std::string_view piece = take_piece(bytes);
    missed_ = missed_ && !piece.ends_with(esc);
    const bool whole = extend(at_host_, piece);
    if (whole && missed_) {
      take_sent();
    } else if (whole) {
      host_receives_frame(now);
    }
  }
}

void Witness::host_misses(std::string_view bytes) {
  while (!bytes.empty()) {
    if (extend(at_host_, take_piece(bytes))) {
      take_sent();
    }
  }
  missed_ = true;
}

void Witness::line_spoils(std::string_view frame) {
  const auto same = std::ranges::find(sent_ | std::views::reverse, frame, &Sent::bytes);
  if (same.base() != sent_.begin()) {
    sent_.erase(std::prev(same.base()));
  }
}

// Frames never overtake each other, so those ahead of this one are lost.
std::optional<Sighting> Witness::take_sent() {
  const auto same = std::ranges::find(sent_, at_host_, &Sent::bytes);
  if (same == sent_.end()) {
    return std::nullopt;
  }
  const Sighting sighting = same->sighting;
  sent_.erase(sent_.begin(), std::next(same));
  return sighting;
}

void Witness::host_receives_frame(Time now) {
  std::error_code error;
  const std::optional<wire::Message> message = wire::decode_message(at_host_, dialect_, error);
  if (!message) {
    return;
  }
  if (std::holds_alternative<wire::Ack>(*message)) {
    record_.last_acknowledgement = now;
  }
  std::optional<Sighting> sighting = take_sent();
  if (!sighting) {
    forged(told_by(*message));
    return;
  }
  sighting->heard = now;
  for (const std::size_t index : told_by(*message)) {
    Track& track = record_.tracks[index];
    track.sightings.push_back(*sighting);
    // It gives the whole word, and does not say which bit the operator has changed.
    if (track.tag.bit && std::holds_alternative<MemoryEvent>(*message)) {
      track.sightings.back().kind = Sighting::Kind::mention;
    }
  }
}

void Witness::advance(Time now) {
  now_ = now;
  terminal_.advance(now);
  forward();
}

void Witness::line_error() {
  if (on_) {
    terminal_.line_error();
    forward();
  }
}

}  // namespace ptlink::test::promises

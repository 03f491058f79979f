#include "hmi/simulation/witness.hpp"

#include <algorithm>
#include <ranges>
#include <stdexcept>

#include "base/overloaded.hpp"
#include "hmi/simulation/cells.hpp"
#include "link/session/time.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;
using Kind = Sighting::Kind;

/// More requests than are ever on their way at once.
constexpr std::size_t remembered_requests = 64;

bool is_notification(std::string_view frame) {
  return frame.substr(1, 1) == "S" || frame.substr(1, 2) == "PM";
}

void begin_wait(std::vector<Interval>& waits, Time now) {
  if (waits.empty() || waits.back().to != never) {
    waits.push_back({now, never});
  }
}

void end_wait(std::vector<Interval>& waits, Time now) {
  if (!waits.empty()) {
    waits.back().to = std::min(waits.back().to, now);
  }
}

sim::TerminalOptions without_delays(sim::TerminalOptions options) {
  options.answer_time = options.jitter = options.redraw_time = 0ms;
  return options;
}

}  // namespace

std::chrono::system_clock::time_point wall_clock(Time now) {
  using namespace std::chrono;
  return sys_days{2027y / January / 31} + floor<system_clock::duration>(now.time_since_epoch());
}

DateTime calendar_time(Time now) {
  using namespace std::chrono;
  return DateTime::from(local_seconds{floor<seconds>(wall_clock(now).time_since_epoch())});
}

Witness::Witness(Record& record, Log log)
    : record_{record},
      log_{std::move(log)},
      dialect_{.model = record.terminal.model},
      terminal_{without_delays(record.terminal)},
      timing_{record.terminal} {
  for (std::size_t index = 0; index < record.tracks.size(); ++index) {
    const Track& track = record.tracks[index];
    for (int cell = 0; cell < cell_count(track.tag); ++cell) {
      cells_.emplace(std::pair{track.tag.area, track.tag.address + cell}, index);
    }
    if (track.kind == Track::Kind::screen || track.kind == Track::Kind::buzzer ||
        track.is_button()) {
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

// What the terminal holds.

TagValue Witness::value_of(const Track& track) const {
  switch (track.kind) {
    case Track::Kind::screen:
      return terminal_.screen();
    case Track::Kind::buzzer:
      return static_cast<int>(terminal_.buzzer());
    case Track::Kind::clock:
      return std::chrono::abs(terminal_.clock().local_time() - calendar_time(now()).local_time()) <
             10s;
    default:
      return shown(terminal_, track.tag);
  }
}

void Witness::note(std::size_t track, Author author, bool always) {
  Timeline& timeline = record_.tracks[track].terminal;
  TagValue value = value_of(record_.tracks[track]);
  if (always || value != timeline.back().value) {
    timeline.push_back({now(), std::move(value), author});
  }
}

void Witness::note_side_effects(Author author) {
  for (const std::size_t track : reactive_) {
    note(track, author, false);
  }
}

void Witness::changed(const Tracks& tracks, Author author) {
  terminal_.take_output();
  drawn_screen_ = terminal_.screen();
  for (const std::size_t track : tracks) {
    note(track, author, true);
  }
  note_side_effects(Author::nobody);
}

std::size_t Witness::operated(const Tracks& tracks, bool vanish) {
  for (const std::size_t track : tracks) {
    note(track, Author::person, true);
  }
  note_side_effects(Author::person);
  const std::vector<sim::Output> gone =
      vanish ? terminal_.take_output() : std::vector<sim::Output>{};
  for (const sim::Output& output : gone) {
    telling_of(output, Kind::reply);  // `RR` may still bring it.
  }
  forward();
  return gone.size();
}

// Which tracks a frame is about.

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

Witness::Tracks Witness::touched_by(const wire::Request& request) const {
  if (const auto* read = std::get_if<wire::Read>(&request)) {
    return tracks_in(read->area, read->first, static_cast<std::size_t>(read->count));
  }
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

Witness::Tracks Witness::told_by(std::string_view frame) const {
  std::error_code error;
  const wire::Message message =
      wire::decode_message(frame, dialect_, error).value_or(wire::Refusal{});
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

void Witness::forged(const Tracks& tracks, Time time) {
  for (const std::size_t index : tracks) {
    record_.tracks[index].forgeries.push_back(time);
    if (log_) {
      log_("  damage kept its sum, for " + record_.tracks[index].tag.name);
    }
  }
}

// The terminal's end of the line.

void Witness::receive(std::string_view bytes, Time now) {
  advance(now);
  while (on_ && !bytes.empty()) {
    const std::optional<wire::Piece> piece = at_terminal_.next(bytes);
    if (piece && piece->kind != wire::Piece::Kind::noise) {
      timing_.arrive(*piece);
      work();
    }
  }
}

void Witness::advance(Time now) {
  timing_.advance(now);
  terminal_.advance(now);
  forward();
  work();
}

std::optional<Time> Witness::deadline() const {
  return session::earliest(terminal_.deadline(), timing_.deadline());
}

void Witness::power_cycle(Time now) {
  timing_.restart();
  at_terminal_.flush();
  held_.clear();
  terminal_.power_cycle(now);
}

void Witness::line_error() {
  if (on_) {
    terminal_.line_error();
    forward();
  }
}

void Witness::work() {
  send_what_is_due();
  while (const std::optional<sim::TerminalTiming::Request> request = timing_.take_request()) {
    run(*request);
  }
}

void Witness::run(const sim::TerminalTiming::Request& request) {
  if (terminal_.deadline()) {  // It is deaf after a write.
    return record_.troubles.push_back({now(), now()});
  }
  if (request.kind != wire::Piece::Kind::frame) {
    return refuse(TerminalError::wrong_length);
  }
  std::error_code error;
  const std::optional<wire::Request> decoded = wire::decode_request(request.bytes, dialect_, error);
  const Tracks tracks = decoded ? touched_by(*decoded) : Tracks{};
  const bool writes = decoded && request.bytes[1] == 'W';
  const auto sent =
      std::ranges::find(host_frames_, request.bytes, &std::pair<std::string, bool>::first);
  if (writes && sent == host_frames_.end()) {
    forged(tracks, now());
    // It is acknowledged in place of the write that the host sent.
    const auto newest_first = record_.frames | std::views::reverse;
    const auto meant = std::ranges::find_if(newest_first, &HostFrame::writes);
    forged(meant == newest_first.end() ? Tracks{} : meant->tracks, now());
  }
  if (refuses(tracks)) {
    return refuse(TerminalError::out_of_range);
  }
  if (serving() && !running()) {
    record_.menu_answers.push_back(now());
  }
  terminal_.receive(request.bytes, now());
  if (writes && serving()) {
    std::ranges::for_each(tracks, std::bind_front(&Witness::note_write, this));
    note_side_effects(Author::host);
  }
  forward(sent != host_frames_.end() && sent->second ? Kind::fence : Kind::reply);
}

Ailment* Witness::ailment_of(std::size_t track) const {
  std::optional<Ailment>& ailment = record_.tracks[track].ailment;
  return ailment && now() < ailment->lasts.to ? &*ailment : nullptr;
}

bool Witness::refuses(const Tracks& tracks) {
  bool refused = false;
  for (const std::size_t track : tracks) {
    Ailment* const ailment = ailment_of(track);
    if (ailment != nullptr && ailment->refuses && serving()) {
      ailment->refusals.push_back(now());
      refused = true;
    }
  }
  return refused;
}

void Witness::note_write(std::size_t track) {
  bool altered = false;
  if (ailment_of(track) != nullptr) {
    const TagValue written = value_of(record_.tracks[track]);
    cut_short(terminal_, record_.tracks[track].tag);
    altered = written != value_of(record_.tracks[track]);
  }
  const bool was_altered = record_.tracks[track].terminal.back().author == Author::flaw;
  note(track, altered ? Author::flaw : Author::host, altered != was_altered);
}

Witness::Telling Witness::telling_of(const sim::Output& output, Kind reply) {
  const bool notifies = output.kind == sim::Output::Kind::notification;
  Telling telling{.bytes = output.bytes, .answers_fence = reply == Kind::fence};
  if (!notifies && is_notification(output.bytes)) {
    telling.sightings = last_notification_.sightings;
    for (auto& [track, sighting] : telling.sightings) {
      sighting.kind = sighting.kind == Kind::notification ? Kind::repeat : sighting.kind;
    }
    return telling;
  }
  for (const std::size_t track : told_by(output.bytes)) {
    const Timeline& states = record_.tracks[track].terminal;
    const Kind unasked = states.back().time == now() ? Kind::notification : Kind::mention;
    telling.sightings.emplace_back(
        track,
        Sighting{.state = states.size() - 1, .made = now(), .kind = notifies ? unasked : reply});
  }
  if (notifies) {
    last_notification_ = telling;
  }
  return telling;
}

void Witness::forward(Kind reply) {
  for (const sim::Output& output : terminal_.take_output()) {
    if (output.kind == sim::Output::Kind::notification) {
      redraw_if_changed();
    }
    hold(output, telling_of(output, reply));
  }
  redraw_if_changed();
}

void Witness::refuse(TerminalError cause) {
  if (serving()) {
    const wire::Refusal refusal{.code = static_cast<int>(cause)};
    const std::string bytes{wire::encode_message(refusal, dialect_).bytes()};
    hold({.bytes = bytes}, {.bytes = bytes});
  }
}

void Witness::hold(const sim::Output& output, Telling telling) {
  held_.push_back(std::move(telling));
  timing_.hold(output);
  send_what_is_due();
}

void Witness::redraw_if_changed() {
  const Duration stall = record_.terminal.redraw_time;
  if (std::exchange(drawn_screen_, terminal_.screen()) != terminal_.screen() && stall > 0s) {
    timing_.redraw();
    record_.troubles.push_back({now(), now() + record_.longest_answer() + stall});
    if (log_) {
      log_("the terminal redraws");
    }
  }
}

void Witness::send_what_is_due() {
  for (const sim::Output& output : timing_.take_output()) {
    const auto telling = std::ranges::find(held_, output.bytes, &Telling::bytes);
    sent_.push_back(std::move(*telling));
    held_.erase(telling);
    record_.traffic.push_back({now(), output.bytes.size(), is_notification(output.bytes)});
    send(output.bytes, output.kind);
  }
}

// The host's end of the line.

// Fences read one word after the other, and so come by a tag now and then.
bool Witness::is_fence(const HostFrame& frame) {
  const auto* read = std::get_if<wire::Read>(&frame.request);
  if (read == nullptr || read->area != Area::word || read->count != 1 ||
      (next_fences_.erase(read->first) == 0 && !frame.tracks.empty())) {
    return false;
  }
  next_fences_.insert(read->first + 1);
  return true;
}

void Witness::host_sends(std::string_view bytes, Time now) {
  while (!bytes.empty()) {
    const std::string_view text = bytes.substr(0, std::min(bytes.find('\r'), bytes.size() - 1) + 1);
    bytes.remove_prefix(text.size());
    std::error_code error;
    const std::optional<wire::Request> request = wire::decode_request(text, dialect_, error);
    if (!request) {
      throw std::runtime_error{"the host sent an illegal frame: " + escape_bytes(text)};
    }
    HostFrame frame{now, *request, text.size(), touched_by(*request)};
    frame.fence = is_fence(frame);
    for (const std::size_t track : frame.writes() ? frame.tracks : Tracks{}) {
      record_.tracks[track].writes.push_back(record_.frames.size());
    }
    begin_wait(record_.full_waits, now);
    if (record_.terminal.response || !frame.writes()) {
      begin_wait(record_.waits, now);
    }
    host_frames_.emplace_front(text, frame.fence);
    host_frames_.resize(std::min(host_frames_.size(), remembered_requests));
    record_.frames.push_back(std::move(frame));
    record_.traffic.push_back({now, text.size()});
    if (log_) {
      log_("  > " + escape_bytes(text));
    }
  }
}

void Witness::host_receives(std::string_view bytes, Time now) {
  while (const std::optional<wire::Piece> piece = at_host_.next(bytes)) {
    if (log_) {
      log_("  < " + escape_bytes(piece->bytes));
    }
    host_receives_frame(piece->bytes, now);
  }
}

void Witness::host_misses(std::string_view bytes) {
  wire::FrameReader reader = std::exchange(at_host_, {});
  while (const std::optional<wire::Piece> piece = reader.next(bytes)) {
    if (std::optional<Telling> telling = take(on_line_, piece->bytes)) {
      missed_.push_back(std::move(*telling));
    }
  }
}

void Witness::host_connects(std::string_view kept, Time now) {
  std::swap(on_line_, missed_);
  host_receives(kept, now);
  on_line_ = std::exchange(missed_, {});
}

void Witness::line_carries(std::string_view frame, bool whole) {
  if (std::optional<Telling> telling = take(sent_, frame); telling && whole) {
    on_line_.push_back(std::move(*telling));
  }
}

void Witness::lose_inbound() {
  sent_.clear();
  on_line_.clear();
}

// Frames never overtake each other, so those ahead of this one are lost.
std::optional<Witness::Telling> Witness::take(std::deque<Telling>& frames, std::string_view frame) {
  const auto same = std::ranges::find(frames, frame, &Telling::bytes);
  if (same == frames.end()) {
    return std::nullopt;
  }
  Telling telling = std::move(*same);
  frames.erase(frames.begin(), std::next(same));
  return telling;
}

void Witness::host_receives_frame(std::string_view frame, Time now) {
  const std::optional<Telling> telling = take(on_line_, frame);
  if (!telling) {
    return forged(told_by(frame), now);
  }
  if (!is_notification(frame)) {
    record_.first_contact = std::min(record_.first_contact, now);
    end_wait(record_.waits, now);
    if (!telling->answers_fence && frame.substr(1, 2) != "ER") {
      end_wait(record_.full_waits, now);
    }
  }
  for (auto [track, sighting] : telling->sightings) {
    sighting.heard = now;
    record_.tracks[track].sightings.push_back(sighting);
  }
}

}  // namespace ptlink::test::promises

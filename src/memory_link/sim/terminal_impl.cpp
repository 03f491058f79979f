#include "memory_link/sim/terminal_impl.hpp"

#include <algorithm>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include "base/ascii.hpp"
#include "base/overloaded.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/model_traits.hpp"
#include "memory_link/sim/ns_display.hpp"
#include "memory_link/sim/nt_display.hpp"

namespace ptlink::sim {
namespace {

constexpr std::size_t screen_data_comment_size = 28;
constexpr std::chrono::hours max_command_timeout{24};

std::string padded_comment(const TerminalOptions& options) {
  std::string bytes = encode_text(options.comment, options.charset);
  if (bytes.size() > screen_data_comment_size) {
    throw Error{Errc::text_too_long,
                fmt::format("the comment has {} characters, but at most {} fit", bytes.size(),
                            screen_data_comment_size)};
  }
  bytes.resize(screen_data_comment_size, ' ');
  return bytes;
}

std::unique_ptr<Display> make_display(const TerminalOptions& options, Tables& tables,
                                      Display::Notify notify) {
  if (traits_of(options.model).system.allocated) {
    return std::make_unique<NsDisplay>(options, tables, std::move(notify));
  }
  return std::make_unique<NtDisplay>(options, tables, std::move(notify));
}

NoticeStart notice_start_of(const TerminalOptions& options) {
  check_notice_start(options.model, options.notice_start);
  return traits_of(options.model).has_notice_start ? options.notice_start : NoticeStart{0, 0};
}

std::uint32_t combined(std::uint32_t held, std::uint32_t written, WordOp op) {
  switch (op) {
    case WordOp::bit_and:
      return held & written;
    case WordOp::bit_or:
      return held | written;
    case WordOp::bit_xor:
      return held ^ written;
    default:
      return written;
  }
}

}  // namespace

Terminal::Impl::Impl(Terminal& owner, TerminalOptions initial_options)
    : options{std::move(initial_options)},
      tables{options},
      clock{options.clock, options.areas.clock_coding.value_or(options.areas.coding)},
      display{
          make_display(options, tables, [this](const wire::Message& message) { notify(message); })},
      owner_{owner},
      dialect_{.model = options.model, .charset = options.charset, .strings = options.strings},
      notice_start_{notice_start_of(options)},
      comment_{padded_comment(options)} {
  wire::encode_message(wire::Comment{comment_});  // Throws now, if it ever would.
  if (options.command_timeout.count() <= 0 || options.command_timeout > max_command_timeout) {
    throw Error{Errc::invalid_argument, "command_timeout must be above zero and at most a day"};
  }
  if (options.quirks.write_time.count() < 0 || options.quirks.write_time > max_command_timeout) {
    throw Error{Errc::invalid_argument, "write_time must be from zero to a day"};
  }
}

void Terminal::Impl::receive(std::string_view bytes, Time now) {
  advance(now);
  while (listening() && now >= busy_until_ && !bytes.empty()) {
    last_byte_ = now;
    if (!reader_.busy()) {
      bytes.remove_prefix(std::min(bytes.find(ascii::esc), bytes.size()));
    }
    if (const std::optional<wire::Piece> piece = reader_.next(bytes)) {
      timing_.arrive(*piece);
      work();
    }
  }
}

// Each buffered request is taken up at its own time, however late the caller looks.
void Terminal::Impl::advance(Time now) {
  for (auto due = timing_.deadline(); due && *due < now; due = timing_.deadline()) {
    step(*due);
  }
  step(now);
}

void Terminal::Impl::step(Time now) {
  timing_.advance(now);
  clock.advance(now);
  display->follow_clock(clock.time());
  if (owed_ack_ && now >= busy_until_) {
    reply(*std::exchange(owed_ack_, std::nullopt));
  }
  work();
  if (reader_.busy() && now >= last_byte_ + options.command_timeout) {
    reader_.flush();
    const HalfFrame reaction = traits_of(options.model).half_frame;
    if (reaction == HalfFrame::halts) {
      set_mode(Mode::halted);
    } else if (reaction == HalfFrame::refuses) {
      refuse(TerminalError::byte_gap);
    }
  }
}

void Terminal::Impl::work() {
  send_what_is_due();
  while (timing_.now() >= busy_until_) {
    const std::optional<TerminalTiming::Request> request = timing_.take_request();
    if (!request) {
      return;
    }
    handle(*request);
  }
}

std::optional<Time> Terminal::Impl::deadline() const {
  std::optional<Time> own;
  if (owed_ack_ || (busy_until_ > timing_.now() && timing_.has_requests())) {
    own = busy_until_;
  } else if (reader_.busy()) {
    own = last_byte_ + options.command_timeout;
  }
  const std::optional<Time> paced = timing_.deadline();
  return paced ? std::min(*paced, own.value_or(*paced)) : own;
}

void Terminal::Impl::power_cycle(Time now) {
  clock.advance(now);
  timing_.advance(now);
  timing_.restart();
  reader_.flush();
  owed_ack_.reset();
  last_notification_.clear();
  mode_ = Mode::run;
  const bool wiped = display->status().battery_low || !traits_of(options.model).keeps_memory;
  if (wiped) {
    tables.clear_all();
  }
  display->restart(wiped);
  drawn_screen_ = display->screen();
  display->follow_clock(clock.time());
}

void Terminal::Impl::set_mode(Mode mode) {
  if (mode != mode_) {
    mode_ = mode;
    reader_.flush();
    timing_.drop_requests();
    display->set_running(mode_ == Mode::run);
  }
}

void Terminal::Impl::follow_memory() {
  display->follow_memory();
  redraw_if_changed();
}

void Terminal::Impl::redraw_if_changed() {
  if (std::exchange(drawn_screen_, display->screen()) != display->screen()) {
    timing_.redraw();
  }
}

bool Terminal::Impl::is_clock(Area area, int address) const {
  return area == Area::numeral && TerminalClock::owns(address) && tables.size(area) > 0;
}

std::uint32_t Terminal::Impl::get(Area area, int address) const {
  return is_clock(area, address) ? clock.read(address).raw : tables.get(area, address);
}

void Terminal::Impl::set(Area area, int address, std::uint32_t value) {
  if (!is_clock(area, address)) {
    tables.set(area, address, value);
  } else if (traits_of(options.model).clock != ClockKind::none) {
    clock.write(address, Numeral{value});
  }
}

std::string_view Terminal::Impl::string(int entry) const {
  const std::string_view bytes = tables.string(entry);
  return options.quirks.trims_strings ? bytes.substr(0, bytes.find_last_not_of(' ') + 1) : bytes;
}

bool Terminal::Impl::listening() const {
  const bool answers_in_menu = mode_ == Mode::menu && options.quirks.answers_in_menu;
  return running() || (answers_in_menu && !restarting());
}

void Terminal::Impl::handle(const TerminalTiming::Request& piece) {
  if (piece.kind != wire::Piece::Kind::frame) {
    refuse(TerminalError::wrong_length);
    return;
  }
  std::error_code error;
  const std::optional<wire::Request> request = wire::decode_request(piece.bytes, dialect_, error);
  if (!request) {
    refuse(static_cast<TerminalError>(error.value()));
  } else if (lacks(*request)) {
    refuse(TerminalError::unknown_command);
  } else if (!in_range(*request)) {
    refuse(TerminalError::out_of_range);
  } else {
    std::visit([this](const auto& command) { execute(command); }, *request);
  }
}

bool Terminal::Impl::lacks(const wire::Request& request) const {
  const auto is_newer = []<typename Command>(const Command& command) {
    if constexpr (std::is_same_v<Command, wire::Control>) {
      return command != wire::Control::transmit_mode;
    } else if constexpr (requires { command.area; }) {
      return command.area == Area::bit;
    } else {
      return false;
    }
  };
  return options.quirks.fewer_commands && std::visit(is_newer, request);
}

// The decoder knows the model's limits, but the screen data may have chosen smaller tables.
bool Terminal::Impl::in_range(const wire::Request& request) const {
  const Overloaded fits{
      [this](const wire::Read& read) { return read.first + read.count <= tables.size(read.area); },
      [this](const wire::Write& write) {
        return write.first + static_cast<int>(write.values.size()) <= tables.size(write.area);
      },
      [this](const wire::WriteText& write) {
        return write.entry < tables.writable_size(Area::string);
      },
      [this](const wire::Fill& fill) { return fill.range.last < tables.size(fill.area); },
      [this](const wire::Clear& clear) {
        return !clear.range || clear.range->last < tables.writable_size(clear.area);
      },
      [](const auto& /*other*/) {
        return true;
      }};
  return std::visit(fits, request);
}

void Terminal::Impl::execute(const wire::Read& read) {
  const int end = read.first + read.count;
  const int part_size = wire::max_frame_count(read.area);
  for (int first = read.first; first < end; first += part_size) {
    const Output::Kind kind =
        first == read.first ? Output::Kind::reply : Output::Kind::continuation;
    if (read.area == Area::string) {
      reply_with_string(first, kind);
      continue;
    }
    wire::Data part{.area = read.area, .first = first};
    for (int address = first; address < std::min(first + part_size, end); ++address) {
      part.values.push_back(get(read.area, address));
    }
    reply(part, kind);
  }
}

void Terminal::Impl::reply_with_string(int entry, Output::Kind kind) {
  const std::string bytes{string(entry)};
  if (options.quirks.holds_delimiters && options.strings == StringCoding::raw) {
    // The encoder would refuse them.
    const std::string frame = fmt::format("{}RS{:04}{}", ascii::esc, entry, bytes);
    send(fmt::format("{}{:02X}{}", frame, ascii::byte_sum(frame), ascii::cr), kind);
  } else {
    reply(wire::Text{.entry = entry, .bytes = bytes}, kind);
  }
}

void Terminal::Impl::execute(const wire::Write& write) {
  int address = write.first;
  for (const std::uint32_t value : write.values) {
    set(write.area, address, combined(get(write.area, address), value, write.op));
    ++address;
  }
  acknowledge(write);
  follow_memory();
}

void Terminal::Impl::execute(const wire::WriteText& write) {
  tables.set_string(write.entry, write.bytes);
  acknowledge(write);
}

void Terminal::Impl::execute(const wire::Fill& fill) {
  for (int address = fill.range.first; address <= fill.range.last; ++address) {
    tables.set(fill.area, address, fill.value);
  }
  acknowledge(fill);
  follow_memory();
}

void Terminal::Impl::execute(const wire::Clear& clear) {
  const wire::Range range =
      clear.range.value_or(wire::Range{.first = 0, .last = tables.writable_size(clear.area) - 1});
  for (int address = range.first; address <= range.last; ++address) {
    tables.clear(clear.area, address);
  }
  acknowledge(clear);
}

void Terminal::Impl::execute(wire::Control control) {
  switch (control) {
    case wire::Control::read_comment:
      reply(wire::Comment{comment_});
      break;
    case wire::Control::ping:
      if (running()) {
        reply(wire::Ack::ping);
      }
      break;
    case wire::Control::transmit_mode:
      enter_transmit_mode();
      break;
    case wire::Control::repeat:
      if (last_notification_.empty()) {
        refuse(TerminalError::nothing_to_repeat);
      } else {
        send(last_notification_, Output::Kind::reply);
      }
      break;
  }
}

void Terminal::Impl::enter_transmit_mode() {
  if (options.port_b) {
    refuse(TerminalError::checksum_mismatch);
    return;
  }
  display->drop_switches();
  acknowledge(wire::Control::transmit_mode);
  set_mode(Mode::transmit);
}

void Terminal::Impl::acknowledge(const wire::Request& request) {
  busy_until_ = timing_.now() + options.quirks.write_time;
  if (options.response && busy_until_ > timing_.now()) {
    owed_ack_ = wire::ack_for(request);
  } else if (options.response) {
    reply(*wire::ack_for(request));
  }
}

void Terminal::Impl::refuse(TerminalError cause) {
  reply(wire::Refusal{.code = static_cast<int>(cause)});
}

void Terminal::Impl::reply(const wire::Message& message, Output::Kind kind) {
  send(wire::encode_message(message, dialect_).bytes(), kind);
}

void Terminal::Impl::send(std::string_view frame, Output::Kind kind) {
  timing_.hold({.bytes = std::string{frame}, .kind = kind});
  send_what_is_due();
}

void Terminal::Impl::send_what_is_due() {
  for (const Output& output : timing_.take_output()) {
    owner_.send(output.bytes, output.kind);
  }
}

void Terminal::Impl::notify(const wire::Message& message) {
  redraw_if_changed();  // A new screen is reported once it is drawn.
  const std::optional<wire::Message> told = from_notice_start(message);
  if (told && !restarting()) {
    last_notification_ = wire::encode_message(*told, dialect_).bytes();
    send(last_notification_, Output::Kind::notification);
  }
}

std::optional<wire::Message> Terminal::Impl::from_notice_start(wire::Message message) const {
  if (auto* const memory = std::get_if<MemoryEvent>(&message)) {
    const int below = std::max(notice_start_.words - memory->first, 0);
    if (below >= std::ssize(memory->values)) {
      return std::nullopt;
    }
    memory->first += below;
    memory->values.erase(memory->values.begin(), memory->values.begin() + below);
  }
  const auto* const bit = std::get_if<BitEvent>(&message);
  return bit != nullptr && bit->entry < notice_start_.bits ? std::nullopt : std::optional{message};
}

void Terminal::Impl::notify_any() {
  notify(MemoryEvent{.first = next_reported_word_, .values = {tables.word(next_reported_word_)}});
  if (++next_reported_word_ == tables.size(Area::word)) {
    next_reported_word_ = notice_start_.words;
  }
}

}  // namespace ptlink::sim

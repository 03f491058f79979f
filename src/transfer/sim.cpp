#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/frame.hpp>
#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/transfer/codec.hpp>
#include <ptlink/transfer/sim.hpp>

#include "protocol/ascii.hpp"
#include "transfer/layout.hpp"

namespace ptlink::transfer {
namespace {

using Readings = TerminalOptions;

constexpr std::size_t blank_system_memory_size = 16;
constexpr std::size_t blank_tables_size = 64;
constexpr std::size_t max_history = 255;
constexpr int max_shown = 255;

// A real terminal knows from the contents where data without a length ends. This one takes a short
// packet, or this pause, for the end, and carries on if more comes after all.
constexpr std::chrono::milliseconds data_pause{20};

std::vector<HistoryRecord> by_frequency(const std::map<int, HistoryRecord>& totals) {
  std::vector<HistoryRecord> records;
  records.reserve(totals.size());
  for (const auto& [screen, record] : totals) {
    records.push_back(record);
  }
  std::ranges::stable_sort(records, std::greater{}, &HistoryRecord::count);
  return records;
}

}  // namespace

class SimulatedTerminal::Impl {
 public:
  Impl(SimulatedTerminal& owner, TerminalOptions options) : owner_{owner}, options_{options} {}

  std::map<std::pair<ItemKind, int>, Item> items;
  std::vector<HistoryRecord> history;
  std::map<int, HistoryRecord> totals;
  std::optional<Refusal> next_refusal;
  int timeouts = 0;

  [[nodiscard]] Model model() const { return options_.model; }
  [[nodiscard]] bool running() const { return !give_up_at_; }

  void receive(std::string_view bytes, sim::Time now) {
    advance(now);
    for (const char byte : bytes) {
      const bool enters = std::exchange(previous_, byte) == ascii::esc && byte == 'x';
      std::string_view input{&byte, 1};
      if (enters) {
        return_to_run();
        give_up_at_ = now + command_limit;
      }
      while (!enters && !running() && !input.empty()) {
        const auto piece = reader_.next(input);
        if (piece && piece->kind == ptlink::wire::Piece::Kind::frame) {
          give_up_at_ = now + idle_limit;
          execute(piece->bytes);
        } else if (byte == ascii::esc || in_command_) {
          give_up_at_ = now + command_limit;
        }
      }
      in_command_ = !enters && byte != ascii::cr && (in_command_ || byte == ascii::esc);
    }
    if (unsettled_) {
      settle_at_ = in_command_ ? std::nullopt : std::optional{now + data_pause};
    }
  }

  void advance(sim::Time now) {
    if (settle_at_ && now >= *settle_at_) {
      settle();
    }
    if (give_up_at_ && now >= *give_up_at_) {
      ++timeouts;
      return_to_run();
    }
  }

  [[nodiscard]] std::optional<sim::Time> deadline() const {
    return settle_at_ ? settle_at_ : give_up_at_;
  }

  void return_to_run() {
    abandon();
    reader_.flush();
    give_up_at_.reset();
  }

 private:
  // A frame to send, or nothing for a wait for `}`.
  using Step = std::optional<wire::Message>;

  void execute(std::string_view frame) {
    std::error_code error;
    if (const auto message = wire::decode(frame, error)) {
      std::visit([this](const auto& command) { on(command); }, *message);
      return;
    }
    // A write is given up, but a read goes on waiting for its `}`.
    drop_incoming();
    say(wire::Refuse{.reason = error == Errc::bad_checksum ? Refusal::checksum_mismatch
                                                           : Refusal::command_error_2});
  }

  void on(wire::End /*command*/) { return_to_run(); }

  void on(wire::RequestScreen request) {
    if (!fits_model(request.model) || !begin()) {
      return;
    }
    const bool all = request.number == wire::all_screens;
    const bool streams = all && options_.acknowledgement == Readings::Acknowledgement::at_end;
    for (const auto& [key, item] : items) {
      if (item.kind == ItemKind::screen && (all || item.number == request.number)) {
        plan_item(item);
        if (!streams) {
          plan_wait();
        }
      }
    }
    if (all && !script_.empty()) {
      plan_wait();
      script_.emplace_back(wire::End{});
    }
    answer();
  }

  void on(wire::RequestData request) {
    if (!begin()) {
      return;
    }
    const auto kind = item_kind(request.type);
    if (!kind) {
      plan_history(request.type);
    } else if (const auto found = items.find({*kind, 0}); found != items.end()) {
      plan_item(found->second);
      if (options_.data_end == Readings::DataEnd::end_frame) {
        script_.emplace_back(wire::End{});
      }
    }
    answer();
  }

  void on(wire::AnnounceScreen command) {
    if (!fits_model(command.model) || !begin()) {
      return;
    }
    if (command.length == 0) {
      refuse(Refusal::command_error_2);
      return;
    }
    incoming_ = Item{.number = command.number};
    incoming_length_ = command.length;
  }

  void on(wire::AnnounceData command) {
    if (!begin()) {
      return;
    }
    if (const auto kind = item_kind(command.type)) {
      incoming_ = Item{.kind = *kind};
    } else {
      refuse(Refusal::command_error_2);
    }
  }

  void on(const wire::Packet& packet) {
    const std::size_t size = packet.bytes.size();
    if (!incoming_ || size != padded_size(size)) {
      refuse(Refusal::command_error_1);
      return;
    }
    Bytes& bytes = incoming_->bytes;
    bytes.insert(bytes.end(), packet.bytes.begin(), packet.bytes.end());
    const bool each = options_.acknowledgement == Readings::Acknowledgement::per_packet;
    if (incoming_->kind != ItemKind::screen) {
      unsettled_ = true;
      if (each || size < wire::max_packet_size || bytes.size() > max_item_size) {
        settle();
      }
    } else if (bytes.size() == padded_size(incoming_length_)) {
      bytes.resize(incoming_length_);
      settle();
      incoming_.reset();
    } else if (bytes.size() > incoming_length_) {
      refuse(Refusal::command_error_2);
    } else if (each) {
      say(wire::Acknowledge{});
    }
  }

  void on(wire::Acknowledge /*command*/) {
    if (!script_.empty()) {
      script_.pop_front();
      play(sim::Output::Kind::continuation);
    }
  }

  void on(wire::Enter /*command*/) { abandon(); }
  void on(wire::Refuse /*command*/) { abandon(); }

  // The other model's number makes a command too short, which draws no answer, or too long, which
  // puts other digits in the place of its checksum.
  bool fits_model(Model addressed) {
    if (addressed != model() && model() == Model::nt20m) {
      refuse(Refusal::checksum_mismatch);
    }
    return addressed == model();
  }

  bool begin() {
    abandon();
    const auto refusal = std::exchange(next_refusal, std::nullopt);
    if (refusal) {
      refuse(*refusal);
    }
    return !refusal;
  }

  void abandon() {
    script_.clear();
    drop_incoming();
  }

  void drop_incoming() {
    incoming_.reset();
    unsettled_ = false;
    settle_at_.reset();
  }

  void refuse(Refusal reason) {
    abandon();
    say(wire::Refuse{.reason = reason});
  }

  // Stores what has come in so far.
  void settle() {
    unsettled_ = false;
    settle_at_.reset();
    const std::pair key{incoming_->kind, incoming_->number};
    std::size_t needed = incoming_->bytes.size();
    for (const auto& [other, item] : items) {
      needed += other == key ? 0 : item.bytes.size();
    }
    if (needed > options_.capacity || incoming_->bytes.size() > max_item_size) {
      refuse(Refusal::memory_full);
      return;
    }
    items[key] = *incoming_;
    say(wire::Acknowledge{});
  }

  void plan_item(Item item) {
    if (options_.length_counts_pad && item.bytes.size() < max_item_size) {
      item.bytes = padded(std::move(item.bytes));
    }
    script_.emplace_back(announcement(item, model()));
    for (wire::Packet& packet : packets(item.bytes)) {
      plan_packet(std::move(packet));
    }
  }

  void plan_history(wire::DataType type) {
    if (history.empty()) {
      return;
    }
    script_.emplace_back(wire::AnnounceData{.type = type});
    for (const auto& record :
         type == wire::DataType::history_by_time ? history : by_frequency(totals)) {
      plan_packet({.bytes = encode_record(record)});
    }
    script_.emplace_back(wire::End{});
  }

  void plan_packet(wire::Packet packet) {
    script_.emplace_back(std::move(packet));
    if (options_.acknowledgement == Readings::Acknowledgement::per_packet) {
      plan_wait();
    }
  }

  void plan_wait() {
    if (script_.back()) {
      script_.emplace_back();
    }
  }

  void answer() {
    if (!script_.empty()) {
      play(sim::Output::Kind::reply);
    } else if (options_.missing == Readings::Missing::end_frame) {
      say(wire::End{});
    } else if (options_.missing == Readings::Missing::refusal) {
      refuse(Refusal::command_error_1);
    }
  }

  // Sends up to the next wait.
  void play(sim::Output::Kind kind) {
    for (; !script_.empty() && script_.front(); script_.pop_front()) {
      say(*script_.front(), std::exchange(kind, sim::Output::Kind::continuation));
    }
  }

  void say(const wire::Message& message, sim::Output::Kind kind = sim::Output::Kind::reply) {
    const std::string frame = wire::encode(message);
    if (options_.baud > 0 && give_up_at_) {
      *give_up_at_ += wire_time({.baud = options_.baud}, frame.size());
    }
    owner_.send(frame, kind);
  }

  SimulatedTerminal& owner_;
  TerminalOptions options_;
  ptlink::wire::FrameReader reader_;
  char previous_ = 0;
  bool in_command_ = false;
  std::optional<sim::Time> give_up_at_;  // Set while in transfer mode.
  std::deque<Step> script_;
  std::optional<Item> incoming_;
  std::size_t incoming_length_ = 0;
  bool unsettled_ = false;
  std::optional<sim::Time> settle_at_;
};

SimulatedTerminal::SimulatedTerminal(TerminalOptions options)
    : impl_{std::make_unique<Impl>(*this, options)} {
  store({{.kind = ItemKind::system_memory, .bytes = Bytes(blank_system_memory_size)},
         {.kind = ItemKind::memory_tables, .bytes = Bytes(blank_tables_size)}});
}

SimulatedTerminal::~SimulatedTerminal() = default;

std::vector<Item> SimulatedTerminal::items() const {
  std::vector<Item> result;
  result.reserve(impl_->items.size());
  for (const auto& [key, item] : impl_->items) {
    result.push_back(item);
  }
  return result;
}

void SimulatedTerminal::store(const std::vector<Item>& items) {
  check(items, impl_->model());
  for (const Item& item : items) {
    impl_->items[{item.kind, item.number}] = item;
  }
}

void SimulatedTerminal::show(int screen, std::string_view message) {
  check_screen_number(screen, impl_->model());
  if (message.size() > HistoryRecord::message_size) {
    throw Error{Errc::text_too_long,
                fmt::format("a history message has at most {} bytes", HistoryRecord::message_size)};
  }
  HistoryRecord& total = impl_->totals[screen];
  total = {.screen = screen,
           .count = std::min(total.count + 1, max_shown),
           .message = std::string{message}};
  if (impl_->history.size() == max_history) {
    impl_->history.erase(impl_->history.begin());
  }
  impl_->history.push_back(total);
}

void SimulatedTerminal::refuse_next(Refusal reason) {
  impl_->next_refusal = reason;
}

bool SimulatedTerminal::running() const noexcept {
  return impl_->running();
}

int SimulatedTerminal::timeouts() const noexcept {
  return impl_->timeouts;
}

void SimulatedTerminal::receive(std::string_view bytes, sim::Time now) {
  impl_->receive(bytes, now);
}

void SimulatedTerminal::advance(sim::Time now) {
  impl_->advance(now);
}

std::optional<sim::Time> SimulatedTerminal::deadline() const {
  return impl_->deadline();
}

void SimulatedTerminal::power_cycle(sim::Time /*now*/) {
  impl_->return_to_run();
}

bool SimulatedTerminal::ends_frame(std::string_view bytes) const {
  return bytes.ends_with(ascii::cr) || bytes.ends_with(enter_frame);
}

void SimulatedTerminal::notify() {
  // Touch switch 1, as both models report it. They report nothing outside RUN.
  if (running()) {
    send("\x1BH01\r", sim::Output::Kind::notification);
  }
}

}  // namespace ptlink::transfer

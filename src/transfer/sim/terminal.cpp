#include <deque>
#include <utility>
#include <variant>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/frame.hpp>
#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/transfer/codec.hpp>
#include <ptlink/transfer/sim.hpp>

#include "base/ascii.hpp"
#include "transfer/codec/layout.hpp"
#include "transfer/sim/memory.hpp"

namespace ptlink::sim {
namespace {

namespace frames = transfer::wire;
using Readings = TransferTerminalOptions;

// A real terminal knows from the contents where data without a length ends. This one takes a short
// packet, or this pause, for the end, and carries on if more comes after all.
constexpr std::chrono::milliseconds data_pause{20};

}  // namespace

class TransferTerminal::Impl {
 public:
  Impl(TransferTerminal& owner, TransferTerminalOptions options)
      : owner_{owner}, options_{options} {}

  transfer::TerminalMemory memory;
  std::optional<transfer::TerminalError> next_refusal;
  int timeouts = 0;

  [[nodiscard]] transfer::Model model() const { return options_.model; }
  [[nodiscard]] bool running() const { return !give_up_at_; }

  void receive(std::string_view bytes, Time now) {
    advance(now);
    for (const char byte : bytes) {
      if (now < deaf_until_) {
        return;
      }
      const bool enters = std::exchange(previous_, byte) == ascii::esc && byte == 'x';
      std::string_view input{&byte, 1};
      if (enters) {
        return_to_run();
        give_up_at_ = now + transfer::command_limit;
      }
      while (!enters && !running() && !input.empty()) {
        const auto piece = reader_.next(input);
        if (piece && piece->kind == wire::Piece::Kind::frame) {
          give_up_at_ = now + transfer::idle_limit;
          execute(piece->bytes);
        } else if (byte == ascii::esc || in_command_) {
          give_up_at_ = now + transfer::command_limit;
        }
      }
      in_command_ = !enters && byte != ascii::cr && (in_command_ || byte == ascii::esc);
    }
    if (unsettled_) {
      settle_at_ = in_command_ ? std::nullopt : std::optional{now + data_pause};
    }
  }

  void advance(Time now) {
    now_ = now;
    if (go_on_at_ && now >= *go_on_at_) {
      go_on_at_.reset();
      play(Output::Kind::continuation);
    }
    if (settle_at_ && now >= *settle_at_) {
      settle();
    }
    if (give_up_at_ && now >= *give_up_at_) {
      ++timeouts;
      return_to_run();
    }
  }

  [[nodiscard]] std::optional<Time> deadline() const {
    const std::optional<Time> work = go_on_at_ ? go_on_at_ : settle_at_;
    return work ? work : give_up_at_;
  }

  void return_to_run() {
    abandon();
    reader_.flush();
    give_up_at_.reset();
  }

 private:
  struct WaitForAck {};
  using Step = std::variant<frames::Message, WaitForAck, std::chrono::milliseconds>;

  void execute(std::string_view frame) {
    std::error_code error;
    if (const auto message = frames::decode_message(frame, error)) {
      std::visit([this](const auto& command) { on(command); }, *message);
      return;
    }
    // A write is given up, but a read goes on waiting for its `}`.
    drop_incoming();
    say(frames::Refusal{.reason = error == Errc::bad_checksum
                                      ? transfer::TerminalError::checksum_mismatch
                                      : transfer::TerminalError::command_error_2});
  }

  void on(frames::End /*command*/) {
    return_to_run();
    deaf_until_ = now_ + options_.resume_time;
  }

  void on(frames::RequestScreen request) {
    if (!fits_model(request.model) || !begin()) {
      return;
    }
    const bool all = request.number == frames::all_screens;
    const bool streams = all && options_.acknowledgement == Readings::Acknowledgement::at_end;
    for (const auto& [key, item] : memory.items()) {
      if (item.kind == transfer::ItemKind::screen && (all || item.number == request.number)) {
        plan_pause(script_.empty() ? options_.answer_time : options_.screen_pause);
        plan_item(item);
        if (!streams) {
          plan_wait();
        }
      }
    }
    if (all && !script_.empty()) {
      plan_wait();
      script_.emplace_back(frames::End{});
    }
    answer();
  }

  void on(frames::RequestData request) {
    if (!begin()) {
      return;
    }
    const auto kind = transfer::item_kind(request.type);
    const bool tables = kind == transfer::ItemKind::memory_tables;
    if (tables && options_.tables == Readings::Tables::refused) {
      refuse(transfer::TerminalError::command_error_1);
      return;
    }
    if (tables && options_.tables == Readings::Tables::changing) {
      transfer::Item changed = memory.items().at({*kind, 0});
      ++changed.bytes.front();
      memory.store(changed);
    }
    if (!kind) {
      plan_history(request.type);
    } else if (const auto found = memory.items().find({*kind, 0}); found != memory.items().end()) {
      plan_pause(options_.answer_time);
      plan_item(found->second);
      if (options_.data_end == Readings::DataEnd::end_frame_after_ack) {
        plan_wait();
      }
      if (options_.data_end != Readings::DataEnd::silence) {
        script_.emplace_back(frames::End{});
      }
    }
    answer();
  }

  void on(frames::AnnounceScreen command) {
    if (!fits_model(command.model) || !begin()) {
      return;
    }
    if (command.length == 0) {
      refuse(transfer::TerminalError::command_error_2);
      return;
    }
    incoming_ = transfer::Item{.number = command.number};
    incoming_length_ = command.length;
  }

  void on(frames::AnnounceData command) {
    if (!begin()) {
      return;
    }
    if (const auto kind = transfer::item_kind(command.type)) {
      incoming_ = transfer::Item{.kind = *kind};
    } else {
      refuse(transfer::TerminalError::command_error_2);
    }
  }

  void on(const frames::Packet& packet) {
    const std::size_t size = packet.bytes.size();
    if (!incoming_ || size != transfer::padded_size(size)) {
      refuse(transfer::TerminalError::command_error_1);
      return;
    }
    transfer::Bytes& bytes = incoming_->bytes;
    bytes.insert(bytes.end(), packet.bytes.begin(), packet.bytes.end());
    const bool each = options_.acknowledgement == Readings::Acknowledgement::per_packet;
    if (incoming_->kind != transfer::ItemKind::screen) {
      unsettled_ = true;
      if (each || size < frames::max_packet_size || bytes.size() > transfer::max_item_size) {
        settle();
      }
    } else if (bytes.size() == transfer::padded_size(incoming_length_)) {
      bytes.resize(incoming_length_);
      settle();
      incoming_.reset();
    } else if (bytes.size() > incoming_length_) {
      refuse(transfer::TerminalError::command_error_2);
    } else if (each && !memory.has_room_for(*incoming_, options_.capacity)) {
      refuse(transfer::TerminalError::memory_full);
    } else if (each) {
      say(frames::Ack{});
    }
  }

  void on(frames::Ack /*command*/) {
    if (go_on_at_ && options_.early_ack == Readings::EarlyAck::ends_answer) {
      abandon();
      say(frames::End{});
    } else if (go_on_at_ && options_.early_ack == Readings::EarlyAck::refused) {
      refuse(transfer::TerminalError::interrupted);
    } else if (!go_on_at_ && !script_.empty()) {
      script_.pop_front();
      play(Output::Kind::continuation);
    }
  }

  void on(frames::Enter /*command*/) { abandon(); }
  void on(frames::Refusal /*command*/) { abandon(); }

  // The other model's number makes a command too short, which draws no answer, or too long, which
  // puts other digits in the place of its checksum.
  bool fits_model(transfer::Model addressed) {
    if (addressed != model() && model() == transfer::Model::nt20m) {
      refuse(transfer::TerminalError::checksum_mismatch);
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
    go_on_at_.reset();
    drop_incoming();
  }

  void drop_incoming() {
    incoming_.reset();
    unsettled_ = false;
    settle_at_.reset();
  }

  void refuse(transfer::TerminalError reason) {
    abandon();
    say(frames::Refusal{.reason = reason});
  }

  // Stores what has come in so far.
  void settle() {
    unsettled_ = false;
    settle_at_.reset();
    if (!memory.has_room_for(*incoming_, options_.capacity)) {
      refuse(transfer::TerminalError::memory_full);
      return;
    }
    memory.store(*incoming_);
    say(frames::Ack{});
  }

  void plan_item(transfer::Item item) {
    if (options_.length_counts_pad && item.bytes.size() < transfer::max_item_size) {
      item.bytes = transfer::padded(std::move(item.bytes));
    }
    script_.emplace_back(transfer::announcement(item, model()));
    for (frames::Packet& packet : transfer::packets(item.bytes)) {
      plan_packet(std::move(packet));
    }
  }

  void plan_history(frames::DataType type) {
    const std::vector<transfer::HistoryRecord> records = memory.history(type);
    if (records.empty()) {
      return;
    }
    plan_pause(options_.answer_time);
    script_.emplace_back(frames::AnnounceData{.type = type});
    for (const auto& record : records) {
      plan_packet({.bytes = transfer::encode_record(record)});
    }
    script_.emplace_back(frames::End{});
  }

  void plan_packet(frames::Packet packet) {
    plan_pause(options_.packet_pause);
    script_.emplace_back(std::move(packet));
    if (options_.acknowledgement == Readings::Acknowledgement::per_packet) {
      plan_wait();
    }
  }

  void plan_wait() {
    if (!std::holds_alternative<WaitForAck>(script_.back())) {
      script_.emplace_back(WaitForAck{});
    }
  }

  void plan_pause(std::chrono::milliseconds length) {
    if (length.count() > 0) {
      script_.emplace_back(length);
    }
  }

  void answer() {
    if (!script_.empty()) {
      play(Output::Kind::reply);
    } else if (options_.missing == Readings::Missing::end_frame) {
      say(frames::End{});
    } else if (options_.missing == Readings::Missing::refusal) {
      refuse(transfer::TerminalError::command_error_1);
    }
  }

  // Sends up to the next wait or pause.
  void play(Output::Kind kind) {
    for (; !script_.empty() && !go_on_at_; script_.pop_front()) {
      if (const auto* frame = std::get_if<frames::Message>(&script_.front())) {
        say(*frame, std::exchange(kind, Output::Kind::continuation));
      } else if (const auto* pause = std::get_if<std::chrono::milliseconds>(&script_.front())) {
        go_on_at_ = now_ + *pause;
        *give_up_at_ += *pause;
      } else {
        return;
      }
    }
  }

  void say(const frames::Message& message, Output::Kind kind = Output::Kind::reply) {
    const std::string frame = frames::encode_message(message);
    if (options_.baud > 0 && give_up_at_) {
      *give_up_at_ += wire_time({.baud = options_.baud}, frame.size());
    }
    owner_.send(frame, kind);
  }

  TransferTerminal& owner_;
  TransferTerminalOptions options_;
  wire::FrameReader reader_;
  char previous_ = 0;
  bool in_command_ = false;
  std::optional<Time> give_up_at_;  // Set while in transfer mode.
  Time now_{};
  Time deaf_until_{};
  std::deque<Step> script_;
  std::optional<Time> go_on_at_;  // Set during a pause.
  std::optional<transfer::Item> incoming_;
  std::size_t incoming_length_ = 0;
  bool unsettled_ = false;
  std::optional<Time> settle_at_;
};

TransferTerminal::TransferTerminal(TransferTerminalOptions options)
    : impl_{std::make_unique<Impl>(*this, options)} {}

TransferTerminal::~TransferTerminal() = default;

std::vector<transfer::Item> TransferTerminal::items() const {
  std::vector<transfer::Item> result;
  result.reserve(impl_->memory.items().size());
  for (const auto& [key, item] : impl_->memory.items()) {
    result.push_back(item);
  }
  return result;
}

void TransferTerminal::store(const std::vector<transfer::Item>& items) {
  transfer::check(items, impl_->model());
  for (const transfer::Item& item : items) {
    impl_->memory.store(item);
  }
}

void TransferTerminal::show(int screen, std::string_view message) {
  transfer::check_screen_number(screen, impl_->model());
  impl_->memory.show(screen, message);
}

void TransferTerminal::refuse_next(transfer::TerminalError reason) {
  impl_->next_refusal = reason;
}

bool TransferTerminal::running() const noexcept {
  return impl_->running();
}

int TransferTerminal::timeouts() const noexcept {
  return impl_->timeouts;
}

void TransferTerminal::receive(std::string_view bytes, Time now) {
  impl_->receive(bytes, now);
}

void TransferTerminal::advance(Time now) {
  impl_->advance(now);
}

std::optional<Time> TransferTerminal::deadline() const {
  return impl_->deadline();
}

void TransferTerminal::power_cycle(Time /*now*/) {
  impl_->return_to_run();
}

bool TransferTerminal::ends_frame(std::string_view bytes) const {
  return bytes.ends_with(ascii::cr) || bytes.ends_with(transfer::enter_frame);
}

void TransferTerminal::notify() {
  // Touch switch 1, as both models report it. They report nothing outside RUN.
  if (running()) {
    send("\x1BH01\r", Output::Kind::notification);
  }
}

}  // namespace ptlink::sim

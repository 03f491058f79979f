#include "memory_link/session/job.hpp"

#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "memory_link/session/verify.hpp"

namespace ptlink::session {
namespace {

MemoryLinkJob::Reply empty_reply(const AnyCommand& command) {
  return std::visit(
      []<typename Command>(const Command&) {
        return MemoryLinkJob::Reply{typename Command::Result{}};
      },
      command);
}

bool must_not_repeat(const wire::Request& request) {
  const auto* write = std::get_if<wire::Write>(&request);
  return write != nullptr ? write->op == WordOp::bit_xor
                          : wire::ack_for(request) == wire::Ack::transmit_mode;
}

bool holds_ff(const Step& step) {
  const auto* write = std::get_if<wire::WriteText>(&step.request);
  return write != nullptr && write->bytes.find('\xFF') != std::string::npos;
}

template <typename Item>
void append(MemoryLinkJob::Reply& reply, const wire::Values& values) {
  auto& items = std::get<std::vector<Item>>(reply);
  std::size_t index = items.size();
  items.resize(index + values.size());
  for (const std::uint32_t value : values) {
    if constexpr (std::is_same_v<Item, Numeral>) {
      items[index++].raw = value;
    } else {
      items[index++] = static_cast<Item>(value);
    }
  }
}

}  // namespace

MemoryLinkJob::MemoryLinkJob(AnyCommand command, const Options& options)
    : command_{std::move(command)},
      charset_{options.charset},
      steps_{plan_steps(command_, options)},
      reply_{empty_reply(command_)},
      sends_ff_{options.strings == StringCoding::raw && std::ranges::any_of(steps_, holds_ff)} {}

bool MemoryLinkJob::once_only() const {
  return must_not_repeat(step().request);
}

bool MemoryLinkJob::verifying_once_only() const {
  return !done() && step().role == Step::Role::verify &&
         must_not_repeat(steps_.at(last_change_).request);
}

void MemoryLinkJob::sent() {
  if (step().role == Step::Role::change) {
    has_effect_ = true;
    last_change_ = next_;
  }
}

MemoryLinkJob::Progress MemoryLinkJob::accept(const wire::Message& message) {
  wire::Request& request = steps_.at(next_).request;
  auto* read = std::get_if<wire::Read>(&request);
  if (const auto* data = std::get_if<wire::Data>(&message); data != nullptr && read != nullptr) {
    return accept_data(*read, *data);
  }
  if (const auto* text = std::get_if<wire::Text>(&message); text != nullptr && read != nullptr) {
    return accept_text(*read, *text);
  }
  const auto* comment = std::get_if<wire::Comment>(&message);
  if (comment != nullptr && std::holds_alternative<ReadComment>(command_)) {
    reply_ = decode_text(trim_padding(comment->bytes), charset_);
    return Progress::step_done;
  }
  return Progress::unrelated;
}

MemoryLinkJob::Progress MemoryLinkJob::accept_data(wire::Read& read, const wire::Data& data) {
  const int expected = std::min(read.count, wire::max_frame_count(read.area));
  if (data.area != read.area || data.first != read.first || std::ssize(data.values) != expected) {
    return Progress::unrelated;
  }
  if (step().role == Step::Role::fetch) {
    collect(data);
  } else if (step().role == Step::Role::remember) {
    before_xor_.assign(data.values.begin(), data.values.end());
  } else if (auto difference =
                 find_difference(steps_.at(last_change_).request, data, before_xor_)) {
    difference_ = std::move(*difference);
    return Progress::mismatch;
  }
  return advance_read(read, expected);
}

MemoryLinkJob::Progress MemoryLinkJob::accept_text(wire::Read& read, const wire::Text& text) {
  if (read.area != Area::string || text.entry < read.first ||
      text.entry >= read.first + read.count) {
    return Progress::unrelated;
  }
  // A parity error or a break adds a NUL and leaves the checksum intact, yet NUL is legal in text.
  if (text.bytes.find('\0') != std::string::npos) {
    const std::string earlier = std::exchange(unconfirmed_[text.entry], text.bytes);
    if (earlier != text.bytes) {
      const bool first_copy = earlier.empty() && text.entry == read.first;
      return first_copy ? Progress::unconfirmed : Progress::unrelated;
    }
  }
  if (text.entry != read.first) {
    return Progress::unrelated;
  }

  if (step().role == Step::Role::fetch) {
    const bool raw = std::holds_alternative<ReadRawStrings>(command_);
    std::get<std::vector<std::string>>(reply_).push_back(
        raw ? text.bytes : decode_text(trim_padding(text.bytes), charset_));
  } else if (auto difference = find_difference(steps_.at(last_change_).request, text)) {
    difference_ = std::move(*difference);
    return Progress::mismatch;
  }
  return advance_read(read, 1);
}

MemoryLinkJob::Progress MemoryLinkJob::advance_read(wire::Read& read, int count) {
  read.first += count;
  read.count -= count;
  failures_ = 0;
  return read.count == 0 ? Progress::step_done : Progress::part;
}

void MemoryLinkJob::collect(const wire::Data& data) {
  if (data.area == Area::word) {
    append<std::uint16_t>(reply_, data.values);
  } else if (data.area == Area::numeral) {
    append<Numeral>(reply_, data.values);
  } else {
    append<bool>(reply_, data.values);
  }
}

void MemoryLinkJob::complete_step() {
  confirmed_ += step().confirms;
  failures_ = 0;
  not_understood_ = false;
  unconfirmed_.clear();
  ++next_;
}

Error MemoryLinkJob::mismatch() const {
  return Error{Errc::verify_failed, fmt::format("the data read back differs: {}", difference_)};
}

detail::Outcome<MemoryLinkJob::Reply> MemoryLinkJob::succeed() {
  if (auto* written = std::get_if<Written>(&reply_)) {
    written->confirmed = confirmed_;
  }
  return {.value = std::move(reply_)};
}

detail::Outcome<MemoryLinkJob::Reply> MemoryLinkJob::fail(const Error& cause) const {
  std::string message = fmt::format("{}: {}", describe(command_), cause.what());
  Reply reply = empty_reply(command_);
  if (auto* written = std::get_if<Written>(&reply)) {
    written->confirmed = confirmed_;
    const int total =
        std::accumulate(steps_.begin(), steps_.end(), 0,
                        [](int sum, const Step& step) { return sum + step.confirms; });
    if (has_effect_ && total > 1) {
      message += fmt::format(" ({} of {} confirmed)", confirmed_, total);
    }
  }
  return {.error = Error{cause.code(), message, confirmed_}, .value = std::move(reply)};
}

}  // namespace ptlink::session

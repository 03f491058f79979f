#pragma once

#include <atomic>
#include <list>
#include <memory>
#include <optional>
#include <random>
#include <unordered_map>
#include <utility>

#include <ptlink/client/detail/completion.hpp>

#include "base/caught.hpp"
#include "link/client/connection.hpp"
#include "link/session/session.hpp"

namespace ptlink::client {
inline namespace asio_copy {

using detail::Cancellation;
using detail::Ticket;

/// Matches what a session finishes and reports to those who wait for it.
template <typename Protocol>
class Dispatcher : public Connection {
 public:
  using Reply = typename Protocol::Reply;
  using Event = typename Protocol::Event;

  using Connection::Connection;

  void open(std::string_view port, typename Protocol::Options options) {
    session_.emplace(std::move(options), std::random_device{}());
    start(port, *session_);
  }

  void open(std::string_view port, typename Protocol::Options options, std::error_code& error) {
    caught(error, [&] { open(port, std::move(options)); });
  }

  Ticket new_ticket() { return Ticket{++last_ticket_}; }

  void submit(Ticket ticket, typename Protocol::Request request,
              std::unique_ptr<Completion<Reply>> completion) {
    act([&](session::TimePoint now) {
      if (!session_) {
        fail(std::move(completion), Errc::closed);
        return;
      }
      commands_.emplace(ticket, std::move(completion));
      session_->submit(ticket, std::move(request), now);
    });
  }

  void receive(Ticket ticket, std::unique_ptr<Completion<Event>> completion) {
    act([&](session::TimePoint /*now*/) { receivers_.push_back({ticket, std::move(completion)}); });
  }

  void cancel(Ticket ticket, Cancellation cancellation) {
    act([&](session::TimePoint now) {
      const auto receiver = std::ranges::find(receivers_, ticket, &Receiver::ticket);
      if (receiver != receivers_.end()) {
        fail(std::move(receiver->completion), make_error_code(std::errc::operation_canceled));
        receivers_.erase(receiver);
      } else if (commands_.contains(ticket)) {
        session_->cancel(ticket, cancellation, now);
      }
    });
  }

 private:
  struct Receiver {
    Ticket ticket;
    std::unique_ptr<Completion<Event>> completion;
  };

  void collect() override {
    while (!receivers_.empty()) {
      std::unique_ptr<Completion<Event>>& completion = receivers_.front().completion;
      if (std::optional<Event> event = session_ ? session_->take_event() : std::nullopt) {
        complete<Event>(std::move(completion), {.value = std::move(*event)});
      } else if (is_closed()) {
        fail(std::move(completion), Errc::closed);
      } else {
        break;
      }
      receivers_.pop_front();
    }
    while (auto finished = session_ ? session_->take_finished() : std::nullopt) {
      if (auto command = commands_.extract(finished->ticket)) {
        complete(std::move(command.mapped()), std::move(finished->outcome));
      }
    }
  }

  void collect_all() override {
    for (auto& [ticket, completion] : std::exchange(commands_, {})) {
      fail(std::move(completion), Errc::closed);
    }
    for (Receiver& receiver : std::exchange(receivers_, {})) {
      fail(std::move(receiver.completion), Errc::closed);
    }
  }

  std::optional<typename session::SessionFor<Protocol>::Type> session_;
  std::atomic<std::uint64_t> last_ticket_{0};
  std::unordered_map<Ticket, std::unique_ptr<Completion<Reply>>> commands_;
  std::list<Receiver> receivers_;
};

}  // namespace asio_copy
}  // namespace ptlink::client

#pragma once

#include <atomic>
#include <utility>

#include <ptlink/client/basic_blocking_client.hpp>

#include "link/client/driver.hpp"
#include "link/client/engine.hpp"

namespace ptlink {

template <typename Protocol>
class BasicBlockingClient<Protocol>::State {
 public:
  State() = default;
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { engine_->close(); }

  [[nodiscard]] client::Dispatcher<Protocol>& engine() const { return *engine_; }

  detail::Outcome<typename Protocol::Reply> run(typename Protocol::Request request) {
    Slot<typename Protocol::Reply> slot;
    engine_->submit(engine_->new_ticket(), std::move(request), completion_for(slot));
    driver_.wait(slot.done, std::nullopt);
    return std::move(slot.outcome);
  }

  /// Ends as cancelled if no event comes in time.
  detail::Outcome<Event> receive(std::chrono::milliseconds timeout) {
    const client::Driver::TimePoint deadline = client::deadline_after(timeout);
    Slot<Event> slot;
    const detail::Ticket ticket = engine_->new_ticket();
    engine_->receive(ticket, completion_for(slot));
    driver_.wait(slot.done, deadline);
    if (!slot.done) {
      engine_->cancel(ticket, detail::Cancellation::always);
      driver_.wait(slot.done, std::nullopt);
    }
    return std::move(slot.outcome);
  }

 private:
  template <typename Value>
  struct Slot {
    detail::Outcome<Value> outcome{};
    std::atomic<bool> done{false};
  };

  template <typename Value>
  class SlotFiller final : public detail::Completion<Value> {
   public:
    explicit SlotFiller(Slot<Value>& slot) : slot_{slot} {}

    void complete(detail::Outcome<Value> outcome) override {
      slot_.outcome = std::move(outcome);
      slot_.done = true;
    }

   private:
    Slot<Value>& slot_;
  };

  template <typename Value>
  static std::unique_ptr<detail::Completion<Value>> completion_for(Slot<Value>& slot) {
    return std::make_unique<SlotFiller<Value>>(slot);
  }

  client::Driver driver_;
  std::shared_ptr<client::Dispatcher<Protocol>> engine_ =
      std::make_shared<client::Dispatcher<Protocol>>(driver_.executor());
};

template <typename Protocol>
BasicBlockingClient<Protocol>::BasicBlockingClient(std::string_view port, Options options)
    : state_{std::make_unique<State>()} {
  state_->engine().open(port, std::move(options));
}

template <typename Protocol>
BasicBlockingClient<Protocol>::BasicBlockingClient(std::string_view port, Options options,
                                                   std::error_code& error)
    : state_{std::make_unique<State>()} {
  state_->engine().open(port, std::move(options), error);
}

template <typename Protocol>
BasicBlockingClient<Protocol>::BasicBlockingClient(BasicBlockingClient&& other) noexcept = default;

template <typename Protocol>
BasicBlockingClient<Protocol>& BasicBlockingClient<Protocol>::operator=(
    BasicBlockingClient&& other) noexcept = default;

template <typename Protocol>
BasicBlockingClient<Protocol>::~BasicBlockingClient() = default;

template <typename Protocol>
std::optional<typename Protocol::Event> BasicBlockingClient<Protocol>::next_event(
    std::chrono::milliseconds timeout) {
  std::error_code error;
  std::optional<Event> event = next_event(timeout, error);
  if (error) {
    throw Error{error, "wait for an event: " + error.message()};
  }
  return event;
}

template <typename Protocol>
std::optional<typename Protocol::Event> BasicBlockingClient<Protocol>::next_event(
    std::chrono::milliseconds timeout, std::error_code& error) {
  detail::Outcome<Event> outcome = state_->receive(timeout);
  error = outcome.code() == Errc::closed ? outcome.code() : std::error_code{};
  return outcome.error ? std::nullopt : std::optional{std::move(outcome.value)};
}

template <typename Protocol>
void BasicBlockingClient<Protocol>::close() {
  state_->engine().close();
}

template <typename Protocol>
Counters BasicBlockingClient<Protocol>::counters() const {
  return state_->engine().counters();
}

template <typename Protocol>
detail::Outcome<typename Protocol::Reply> BasicBlockingClient<Protocol>::submit(
    typename Protocol::Request request) {
  return state_->run(std::move(request));
}

template <typename Protocol>
bool BasicBlockingClient<Protocol>::link_up() const {
  return state_->engine().link_up();
}

}  // namespace ptlink

#pragma once

#include <memory>
#include <utility>

#include <ptlink/client/detail/engine_handle.hpp>

#include "link/client/engine.hpp"

namespace ptlink::detail {

static_assert(is_library_asio<void>, "the build took the version of another Asio than this one");

template <typename Protocol>
class Engine final : public client::Dispatcher<Protocol> {
 public:
  using client::Dispatcher<Protocol>::Dispatcher;
};

template <typename Protocol>
EngineHandle<Protocol>::EngineHandle(const asio::any_io_executor& executor)
    : engine_{std::make_shared<Engine<Protocol>>(executor)} {}

template <typename Protocol>
void EngineHandle<Protocol>::open(std::string_view port, typename Protocol::Options options) const {
  engine_->open(port, std::move(options));
}

template <typename Protocol>
void EngineHandle<Protocol>::open(std::string_view port, typename Protocol::Options options,
                                  std::error_code& error) const {
  engine_->open(port, std::move(options), error);
}

template <typename Protocol>
Ticket EngineHandle<Protocol>::new_ticket() const {
  return engine_->new_ticket();
}

template <typename Protocol>
void EngineHandle<Protocol>::submit(
    Ticket ticket, typename Protocol::Request request,
    std::unique_ptr<Completion<typename Protocol::Reply>> completion) const {
  engine_->submit(ticket, std::move(request), std::move(completion));
}

template <typename Protocol>
void EngineHandle<Protocol>::receive(
    Ticket ticket, std::unique_ptr<Completion<typename Protocol::Event>> completion) const {
  engine_->receive(ticket, std::move(completion));
}

template <typename Protocol>
std::function<void(Cancellation)> EngineHandle<Protocol>::canceller(Ticket ticket) const {
  return [weak = std::weak_ptr{engine_}, ticket](Cancellation cancellation) {
    if (const auto engine = weak.lock()) {
      engine->cancel(ticket, cancellation);
    }
  };
}

template <typename Protocol>
void EngineHandle<Protocol>::close() const {
  engine_->close();
}

template <typename Protocol>
Counters EngineHandle<Protocol>::counters() const {
  return engine_->counters();
}

template <typename Protocol>
const asio::any_io_executor& EngineHandle<Protocol>::executor() const {
  return engine_->executor();
}

template <typename Protocol>
bool EngineHandle<Protocol>::link_up() const {
  return engine_->link_up();
}

}  // namespace ptlink::detail

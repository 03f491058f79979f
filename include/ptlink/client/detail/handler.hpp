#pragma once

// Not part of the API: an Asio handler behind `Completion`. Asio 1.22 has no
// `any_completion_handler`.

#include <memory>
#include <utility>

#include <asio/any_io_executor.hpp>
#include <asio/associated_cancellation_slot.hpp>
#include <asio/associated_executor.hpp>
#include <asio/cancellation_type.hpp>
#include <asio/dispatch.hpp>
#include <asio/executor_work_guard.hpp>

#include <ptlink/client/detail/completion.hpp>

namespace ptlink::detail {

/// Keeps the handler's executor busy, and calls the handler there with what `Reader` makes of the
/// outcome.
template <typename Value, typename Handler, typename Reader>
class HandlerCompletion final : public Completion<Value> {
 public:
  HandlerCompletion(Handler handler, Reader reader, const asio::any_io_executor& executor)
      : handler_{std::move(handler)},
        reader_{std::move(reader)},
        work_{asio::get_associated_executor(handler_, executor)} {}

  void complete(Outcome<Value> outcome) override {
    auto call = [handler = std::move(handler_), reader = std::move(reader_),
                 outcome = std::move(outcome)]() mutable {
      // The slot belongs to the handler's executor, so it is cleared here and no sooner.
      asio::get_associated_cancellation_slot(handler).clear();
      auto result = reader(std::move(outcome));
      std::move(handler)(result.code(), std::move(result.value));
    };
    asio::dispatch(work_.get_executor(), std::move(call));
  }

 private:
  Handler handler_;
  Reader reader_;
  asio::executor_work_guard<asio::associated_executor_t<Handler, asio::any_io_executor>> work_;
};

/// Hides the handler's type. If it can be cancelled, `make_canceller` gives what does that.
template <typename Value, typename Handler, typename Reader, typename MakeCanceller>
std::unique_ptr<Completion<Value>> erase_handler(Handler handler, Reader reader,
                                                 const asio::any_io_executor& executor,
                                                 MakeCanceller make_canceller) {
  auto slot = asio::get_associated_cancellation_slot(handler);
  if (slot.is_connected()) {
    slot.assign([cancel = make_canceller()](asio::cancellation_type type) {
      if (type == asio::cancellation_type::total) {
        cancel(Cancellation::harmless);
      } else if (type != asio::cancellation_type::none) {
        cancel(Cancellation::always);
      }
    });
  }
  return std::make_unique<HandlerCompletion<Value, Handler, Reader>>(std::move(handler),
                                                                     std::move(reader), executor);
}

}  // namespace ptlink::detail

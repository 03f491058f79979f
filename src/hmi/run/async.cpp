// `AsyncHmi`: a connection on the program's executor, and operations that complete there.

#include <atomic>
#include <list>
#include <utility>

#include <ptlink/hmi/async_hmi.hpp>

#include "hmi/run/hmi_connection.hpp"

namespace ptlink {
namespace {

using detail::Completion;
using detail::Ticket;

class AsyncConnection final : public hmi::HmiConnection {
 public:
  using HmiConnection::HmiConnection;

  Ticket new_ticket() { return Ticket{++last_ticket_}; }

  void wait(Ticket ticket, std::unique_ptr<Completion<HmiChange>> completion) {
    act([&](hmi::TimePoint /*now*/) { receivers_.push_back({ticket, std::move(completion)}); });
  }

  void wait(Ticket ticket, std::unique_ptr<Completion<Done>> completion) {
    act([&](hmi::TimePoint /*now*/) {
      const std::unique_lock lock = session().lock();
      syncs_.push_back({ticket, std::move(completion), session().core().begin_sync()});
    });
  }

  void cancel(Ticket ticket) {
    act([&](hmi::TimePoint /*now*/) {
      end_waits(make_error_code(std::errc::operation_canceled), ticket);
    });
  }

 private:
  struct Receiver {
    Ticket ticket;
    std::unique_ptr<Completion<HmiChange>> completion;
  };

  struct Syncer {
    Ticket ticket;
    std::unique_ptr<Completion<Done>> completion;
    hmi::Sync sync;
  };

  void serve_waiters() override {
    const std::unique_lock lock = session().lock();
    hmi::Core& core = session().core();
    for (; !receivers_.empty() && core.has_change(); receivers_.pop_front()) {
      complete<HmiChange>(std::move(receivers_.front().completion), {.value = *core.take_change()});
    }
    syncs_.remove_if([&](Syncer& syncer) {
      std::optional<detail::Outcome<Done>> outcome = core.poll(syncer.sync);
      if (outcome) {
        complete(std::move(syncer.completion), *outcome);
      }
      return outcome.has_value();
    });
    if (core.closed()) {
      collect_all();
    }
  }

  void collect_all() override { end_waits(Errc::closed, std::nullopt); }

  // Those with this ticket, or all.
  void end_waits(std::error_code code, std::optional<Ticket> ticket) {
    const auto end_if_meant = [&](auto& waiter) {
      const bool meant = ticket.value_or(waiter.ticket) == waiter.ticket;
      if (meant) {
        fail(std::move(waiter.completion), code);
      }
      return meant;
    };
    receivers_.remove_if(end_if_meant);
    syncs_.remove_if(end_if_meant);
  }

  std::atomic<std::uint64_t> last_ticket_{0};
  std::list<Receiver> receivers_;
  std::list<Syncer> syncs_;
};

AsyncConnection& asynchronous(detail::HmiDriver& driver) {
  return static_cast<AsyncConnection&>(driver);
}

}  // namespace

void AsyncHmi::close() {
  driver()->close();
}

AsyncHmi::Driver AsyncHmi::start(const executor_type& executor, std::string_view port,
                                 std::vector<Tag> tags, const HmiOptions& options) {
  return hmi::HmiConnection::open<AsyncConnection>(executor, port, std::move(tags), options);
}

AsyncHmi::Driver AsyncHmi::start(const executor_type& executor, std::string_view port,
                                 std::vector<Tag> tags, const HmiOptions& options,
                                 std::error_code& error) {
  return hmi::HmiConnection::open<AsyncConnection>(executor, port, std::move(tags), options, error);
}

const AsyncHmi::executor_type& AsyncHmi::executor_of(const Driver& driver) {
  return asynchronous(*driver).executor();
}

Ticket AsyncHmi::new_ticket(const Driver& driver) {
  return asynchronous(*driver).new_ticket();
}

std::function<void(detail::Cancellation)> AsyncHmi::canceller(const Driver& driver, Ticket ticket) {
  return [weak = std::weak_ptr{driver}, ticket](detail::Cancellation /*any*/) {
    if (const Driver alive = weak.lock()) {
      asynchronous(*alive).cancel(ticket);
    }
  };
}

void AsyncHmi::wait(const Driver& driver, Ticket ticket,
                    std::unique_ptr<Completion<HmiChange>> completion) {
  asynchronous(*driver).wait(ticket, std::move(completion));
}

void AsyncHmi::wait(const Driver& driver, Ticket ticket,
                    std::unique_ptr<Completion<Done>> completion) {
  asynchronous(*driver).wait(ticket, std::move(completion));
}

}  // namespace ptlink

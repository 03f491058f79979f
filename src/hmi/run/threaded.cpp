// `Hmi`: a connection on a thread of its own, and calls that wait for it.

#include <condition_variable>
#include <utility>

#include <ptlink/hmi/hmi.hpp>

#include "hmi/run/hmi_connection.hpp"
#include "link/client/driver.hpp"

namespace ptlink {
namespace {

using std::chrono::milliseconds;

class ThreadedConnection final : public hmi::HmiConnection {
 public:
  using HmiConnection::HmiConnection;

  std::optional<HmiChange> next_change(milliseconds timeout) {
    std::unique_lock lock = session().lock();
    changed_.wait_until(lock, client::deadline_after(timeout), [this] { return has_news(); });
    if (!core().has_change() && core().closed()) {
      throw core().closed_error();
    }
    return core().take_change();
  }

  void sync(milliseconds timeout) {
    std::unique_lock lock = session().lock();
    hmi::Sync sync = core().begin_sync();
    std::optional<detail::Outcome<Done>> outcome;
    progressed_.wait_until(lock, client::deadline_after(timeout), [&] {
      outcome = core().poll(sync);
      return outcome.has_value();
    });
    if (!outcome && core().offline()) {
      throw Error{*core().link_error()};
    }
    if (!outcome) {
      throw Error{Errc::no_answer, "the terminal has not confirmed all values in time"};
    }
    if (outcome->error) {
      throw Error{*outcome->error};
    }
  }

  void close() override {
    send_pending();
    HmiConnection::close();
  }

 private:
  hmi::Core& core() { return session().core(); }
  bool has_news() { return core().has_change() || core().closed(); }

  // A program's last words, such as "Stopped", should reach the panel.
  void send_pending() {
    constexpr milliseconds patience{1000};
    std::unique_lock lock = session().lock();
    if (core().has_pending_values()) {
      hmi::Sync sync = core().begin_sync();
      progressed_.wait_for(lock, patience, [&] { return core().offline() || core().poll(sync); });
    }
  }

  void serve_waiters() override {
    std::unique_lock lock = session().lock();
    const bool news = has_news();
    lock.unlock();
    if (news) {
      changed_.notify_all();
    }
    progressed_.notify_all();
  }

  void collect_all() override {}

  std::condition_variable changed_;
  std::condition_variable progressed_;
};

// The connection must go before the context that it runs on.
template <typename... Arguments>
std::shared_ptr<detail::HmiDriver> start_on_own_thread(Arguments&&... arguments) {
  struct Owner {
    client::Driver thread;
    std::shared_ptr<ThreadedConnection> connection;
  };
  const auto owner = std::make_shared<Owner>();
  owner->connection = hmi::HmiConnection::open<ThreadedConnection>(
      owner->thread.executor(), std::forward<Arguments>(arguments)...);
  return {owner, owner->connection.get()};
}

ThreadedConnection& threaded(detail::HmiDriver& driver) {
  return static_cast<ThreadedConnection&>(driver);
}

}  // namespace

Hmi::Hmi(std::string_view port, std::vector<Tag> tags, const HmiOptions& options)
    : BasicHmi{start_on_own_thread(port, std::move(tags), options)} {}

Hmi::Hmi(std::string_view port, std::vector<Tag> tags, const HmiOptions& options,
         std::error_code& error)
    : BasicHmi{start_on_own_thread(port, std::move(tags), options, error)} {}

std::optional<HmiChange> Hmi::next_change(milliseconds timeout) {
  return threaded(*driver()).next_change(timeout);
}

std::optional<HmiChange> Hmi::next_change(milliseconds timeout, std::error_code& error) {
  return caught(error, [&] { return next_change(timeout); });
}

void Hmi::sync(milliseconds timeout) {
  threaded(*driver()).sync(timeout);
}

void Hmi::sync(milliseconds timeout, std::error_code& error) {
  caught(error, [&] { sync(timeout); });
}

void Hmi::close() {
  driver()->close();
}

}  // namespace ptlink

#pragma once

#include <memory>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include <asio/post.hpp>

#include "base/caught.hpp"
#include "hmi/run/driver.hpp"
#include "link/client/connection.hpp"

namespace ptlink::hmi {
inline namespace asio_copy {

/// Runs the session over a port, on an executor. Its subclasses serve those who wait.
class HmiConnection : public detail::HmiDriver, public client::Connection {
 public:
  HmiConnection(const asio::any_io_executor& executor, std::vector<Tag> tags,
                const HmiOptions& options)
      : HmiDriver{std::move(tags), options}, Connection{executor} {}

  /// Throws `Error` for a bad tag, option or port name.
  template <typename Subclass>
  static std::shared_ptr<Subclass> open(const asio::any_io_executor& executor,
                                        std::string_view port, std::vector<Tag> tags,
                                        const HmiOptions& options) {
    auto connection = std::make_shared<Subclass>(executor, std::move(tags), options);
    connection->start_in_background(port, connection->session());
    return connection;
  }

  /// The same, but a failure gives one that is closed.
  template <typename Subclass>
  static std::shared_ptr<Subclass> open(const asio::any_io_executor& executor,
                                        std::string_view port, std::vector<Tag> tags,
                                        const HmiOptions& options, std::error_code& error) {
    auto connection =
        caught(error, [&] { return open<Subclass>(executor, port, std::move(tags), options); });
    if (!connection) {
      connection = std::make_shared<Subclass>(executor, std::vector<Tag>{}, HmiOptions{});
      connection->session().closed({Errc::closed, "the Hmi is closed"}, {});
    }
    return connection;
  }

  void close() override { Connection::close(); }
  Counters counters() override { return Connection::counters(); }

 private:
  /// Like `collect`.
  virtual void serve_waiters() = 0;

  // A core that has closed by itself leaves the port to be released.
  void collect() final {
    std::unique_lock lock = session().lock();
    const bool has_failed = session().core().closed() && !is_closed();
    lock.unlock();
    if (has_failed && !std::exchange(closing_, true)) {
      asio::post(executor(), [this, keep = shared_from_this()] { Connection::close(); });
    }
    serve_waiters();
  }

  void wake() override {
    asio::post(executor(), [this, keep = shared_from_this()] {
      act([this](TimePoint now) { session().wake(now); });
    });
  }

  bool closing_ = false;
};

}  // namespace asio_copy
}  // namespace ptlink::hmi

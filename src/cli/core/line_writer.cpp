#include "cli/core/line_writer.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

namespace ptlink::cli {

struct LineWriter::Shared {
  // The console is this thread's own, because one holds its lock through a write to either stream.
  void write(const Process& process, Stream stream) {
    Console console{process};
    try {
      while (const std::optional<std::string> line = next()) {
        (console.*stream)(*line);
        const std::scoped_lock lock{mutex};
        backlog -= line->size() + 1;
        written.notify_all();
      }
    } catch (const Failure& cause) {
      const std::scoped_lock lock{mutex};
      failure = cause;
      backlog = 0;
      written.notify_all();
    }
  }

  std::optional<std::string> next() {
    std::unique_lock lock{mutex};
    wanted.wait(lock, [this] { return closed || !lines.empty(); });
    if (closed) {
      return std::nullopt;
    }
    std::string line = std::move(lines.front());
    lines.pop_front();
    return line;
  }

  std::mutex mutex;
  std::condition_variable wanted;
  std::condition_variable written;
  std::deque<std::string> lines;
  std::size_t backlog = 0;  // With line ends, and the line that is being written.
  std::optional<Failure> failure;
  bool closed = false;
};

LineWriter::LineWriter(const Process& process, Stream stream)
    : shared_{std::make_shared<Shared>()} {
  std::thread{&Shared::write, shared_, process, stream}.detach();
}

LineWriter::~LineWriter() {
  const std::scoped_lock lock{shared_->mutex};
  shared_->closed = true;
  shared_->wanted.notify_one();
}

void LineWriter::put(std::string line) {
  const std::scoped_lock lock{shared_->mutex};
  if (!shared_->failure) {
    shared_->backlog += line.size() + 1;
    shared_->lines.push_back(std::move(line));
    shared_->wanted.notify_one();
  }
}

bool LineWriter::await_backlog(std::size_t bytes, std::chrono::milliseconds timeout) const {
  std::unique_lock lock{shared_->mutex};
  return shared_->written.wait_for(lock, timeout, [&] { return shared_->backlog <= bytes; });
}

std::optional<Failure> LineWriter::failure() const {
  const std::scoped_lock lock{shared_->mutex};
  return shared_->failure;
}

}  // namespace ptlink::cli

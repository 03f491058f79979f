#include "cli/core/line_reader.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

namespace ptlink::cli {
namespace {

class LineSplitter {
 public:
  explicit LineSplitter(std::size_t limit) : limit_{limit} {}

  // Returns the lines that `chunk` completes, or makes too long.
  std::deque<std::string> feed(std::string_view chunk) {
    std::deque<std::string> lines;
    for (const char byte : chunk) {
      const bool ends = byte == '\n';
      if (skipping_) {
        skipping_ = !ends;
        continue;
      }
      if (!ends) {
        line_ += byte;
      }
      skipping_ = line_.size() > limit_;
      if (ends || skipping_) {
        lines.push_back(std::exchange(line_, {}));
      }
    }
    return lines;
  }

 private:
  std::size_t limit_;
  std::string line_;
  bool skipping_ = false;
};

}  // namespace

struct LineReader::Shared {
  void read(const std::function<std::string()>& input, std::size_t limit) {
    LineSplitter splitter{limit};
    std::string cause;
    try {
      for (bool more = true; more;) {
        const std::string chunk = input();
        // The last line needs no line end.
        more = hand_over(splitter.feed(chunk.empty() ? "\n" : chunk)) && !chunk.empty();
      }
    } catch (const std::system_error& error) {
      cause = error.what();
    }
    const std::scoped_lock lock{mutex};
    failure = cause;
    finished = true;
    changed.notify_all();
  }

  // Returns once all are taken, or false if no more are wanted.
  bool hand_over(std::deque<std::string> more) {
    std::unique_lock lock{mutex};
    if (!finished) {
      lines = std::move(more);
      changed.notify_all();
      changed.wait(lock, [this] { return lines.empty(); });
    }
    return !finished;
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::deque<std::string> lines;
  bool finished = false;
  std::string failure;
};

LineReader::LineReader(const Process& process, std::size_t limit)
    : shared_{std::make_shared<Shared>()} {
  std::thread{&Shared::read, shared_, process.input, limit}.detach();
}

std::optional<std::string> LineReader::take(std::optional<std::chrono::milliseconds> timeout) {
  std::unique_lock lock{shared_->mutex};
  std::deque<std::string>& lines = shared_->lines;
  const auto ready = [&] {
    return shared_->finished || !lines.empty();
  };
  if (timeout) {
    shared_->changed.wait_for(lock, *timeout, ready);
  } else {
    shared_->changed.wait(lock, ready);
  }
  if (lines.empty()) {
    return std::nullopt;
  }
  std::string line = std::move(lines.front());
  lines.pop_front();
  if (lines.empty()) {
    shared_->changed.notify_all();
  }
  return line;
}

bool LineReader::ended() const {
  const std::scoped_lock lock{shared_->mutex};
  return shared_->finished;
}

std::string LineReader::failure() const {
  const std::scoped_lock lock{shared_->mutex};
  return shared_->failure;
}

void LineReader::close() {
  const std::scoped_lock lock{shared_->mutex};
  shared_->finished = true;
  shared_->lines.clear();
  shared_->changed.notify_all();
}

}  // namespace ptlink::cli

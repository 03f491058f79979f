#include "cli/core/polling.hpp"

#include <cstddef>
#include <utility>

#include <fmt/format.h>

#include "cli/core/text.hpp"

namespace ptlink::cli {
namespace {

class Poller {
 public:
  Poller(const Context& context, const PollSteps& steps) : context_{context}, steps_{steps} {}

  void run(std::chrono::milliseconds interval, std::optional<int> count) {
    const auto done = [&] {
      return count && std::cmp_equal(readings_, *count);
    };
    do {
      context_.console().check_reader();
      if (try_read()) {
        print();
      }
    } while (!done() && !context_.interrupt().wait_for(interval));

    if (count && !done()) {
      throw Failure{ExitStatus::interrupted, "interrupted"};
    }
    if (incomplete_ > 0) {
      throw Failure{ExitStatus::refused,
                    fmt::format("{} of {} incomplete", incomplete_, counted(readings_, "reading"))};
    }
  }

 private:
  bool try_read() {
    try {
      steps_.read();
    } catch (const Error& error) {
      if (context_.interrupt().requested()) {
        return false;
      }
      // A failure before the first reading likely means a wrong setting or address. After it, the
      // request is known to be right, and so even a refusal may pass.
      if (readings_ == 0) {
        throw;
      }
      report_link(false, error.what());
      return false;
    }
    report_link(true, fmt::format("the {} answers again", steps_.device));
    return true;
  }

  void report_link(bool up, std::string_view line) {
    if (std::exchange(up_, up) != up) {
      context_.report(Json::object({{"event", "link"}, {"up", up}}), line);
    }
  }

  void print() {
    const std::string before = std::exchange(lack_, steps_.print());
    ++readings_;
    if (lack_.empty()) {
      return;
    }
    ++incomplete_;
    if (lack_ != before) {
      context_.console().note(lack_);
    }
  }

  const Context& context_;
  const PollSteps& steps_;
  std::size_t readings_ = 0;
  std::size_t incomplete_ = 0;
  std::string lack_;
  bool up_ = true;
};

}  // namespace

void add_polling_options(Command& command, Polling& polling) {
  const std::string help =
      polling.interval
          ? fmt::format("The pause between readings. Default: {}", polling.interval->count())
          : "Read again and again until Ctrl-C, with this pause between readings";
  command.option("--interval", milliseconds(polling.interval, 1), help)
      .option("--count", integer("N", polling.count, 1), "Stop after N readings");
}

void check_polling(const Polling& polling) {
  if (polling.count && !polling.interval) {
    throw BadInput{"--count limits the readings of --interval, which was not given"};
  }
}

void poll_readings(const Context& context, const Polling& polling, const PollSteps& steps) {
  if (polling.interval) {
    Poller{context, steps}.run(*polling.interval, polling.count);
    return;
  }
  steps.read();
  if (const std::string lack = steps.print(); !lack.empty()) {
    throw Failure{ExitStatus::refused, lack};
  }
}

}  // namespace ptlink::cli

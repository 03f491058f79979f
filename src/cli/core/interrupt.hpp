#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <utility>

namespace ptlink::cli {

/// A request to stop, as Ctrl-C and its like make it. Thread-safe.
class Interrupt {
 public:
  /// Work that should not be cut short may let the first request pass, and react to a second.
  enum class Turn { first = 1, second };

  /// Runs a reaction when the request comes, on the requesting thread, or at once if it has come.
  /// The destructor waits for a reaction that is running. A reaction must not throw.
  class Guard {
   public:
    Guard(Interrupt& interrupt, std::function<void()> reaction, Turn turn = Turn::first);
    Guard(const Guard&) = delete;
    Guard& operator=(const Guard&) = delete;
    ~Guard();

   private:
    Interrupt& interrupt_;
    std::list<std::pair<Turn, std::function<void()>>>::iterator reaction_;
  };

  /// Makes the request. Returns false if no guard was ever made: nothing then needs an orderly end.
  bool request();

  [[nodiscard]] bool requested() const;
  /// Whether a guard waits for a second request.
  [[nodiscard]] bool awaits_second() const;

  /// Waits until the request comes.
  void wait() const;
  /// Waits at most `time`, and tells whether the request came.
  bool wait_for(std::chrono::nanoseconds time) const;

 private:
  // Held while reactions run, which may wait for a thread that asks `requested`.
  std::mutex reactions_mutex_;
  std::list<std::pair<Turn, std::function<void()>>> reactions_;
  bool guarded_ = false;

  mutable std::mutex request_mutex_;
  mutable std::condition_variable request_made_;
  int requests_ = 0;
  int patient_guards_ = 0;
};

}  // namespace ptlink::cli

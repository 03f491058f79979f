#pragma once

// POSIX only.

#include <array>
#include <csignal>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <gtest/gtest.h>

#include "cli/tool_fixture.hpp"

namespace ptlink::test {

/// A process, by default of the tool, with its output and errors in one pipe. It reads
/// the descriptor `input`, if one is given.
class Child {
 public:
  explicit Child(const Arguments& arguments, std::string variable = "LANG=C",
                 const std::string& program = PTLINK_TOOL_PATH, int input = -1) {
    std::array<int, 2> ends{};
    EXPECT_EQ(::pipe2(ends.data(), O_CLOEXEC), 0);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (input >= 0) {
      posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    }
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);

    Arguments line = Arguments{program} + arguments;
    std::vector<char*> pointers;
    for (std::string& argument : line) {
      pointers.push_back(argument.data());
    }
    pointers.push_back(nullptr);
    std::array<char*, 2> environment{variable.data(), nullptr};
    const int error =
        ::posix_spawn(&id_, pointers[0], &actions, nullptr, pointers.data(), environment.data());
    posix_spawn_file_actions_destroy(&actions);
    ::close(ends[1]);
    output_ = ends[0];
    if (error != 0) {
      throw std::system_error{error, std::generic_category(), program};
    }
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  ~Child() {
    if (id_ > 0) {
      signal(SIGKILL);
      wait();
    }
    close_output();
  }

  /// Empty at the end of the output.
  [[nodiscard]] std::string next_line() const {
    std::string line;
    pollfd readable{.fd = output_, .events = POLLIN, .revents = 0};
    char byte = 0;
    while (::poll(&readable, 1, 60'000) == 1 && ::read(output_, &byte, 1) == 1 && byte != '\n') {
      line += byte;
    }
    return line;
  }

  /// Skips to the first line that holds `text`.
  [[nodiscard]] std::string line_with(std::string_view text) const {
    std::string line;
    do {
      line = next_line();
    } while (!line.empty() && line.find(text) == std::string::npos);
    return line;
  }

  void signal(int number) const { ::kill(id_, number); }

  void close_output() { ::close(std::exchange(output_, -1)); }

  /// The exit status, or minus the signal that ended it.
  int wait() {
    int status = 0;
    ::waitpid(std::exchange(id_, 0), &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  }

 private:
  pid_t id_ = 0;
  int output_ = -1;
};

}  // namespace ptlink::test

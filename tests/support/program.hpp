#pragma once

#include <cstdio>
#include <string>
#include <system_error>
#include <utility>

namespace ptlink::test {

/// A shell command that runs beside the test, which reads its standard output.
class Program {
 public:
  explicit Program(const std::string& command) : output_{popen(command.c_str(), "r")} {
    if (output_ == nullptr) {
      throw std::system_error{errno, std::generic_category(), command};
    }
  }
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program() { wait(); }

  /// The next line without its end; empty once the program has closed its output.
  std::string read_line() {
    std::string line;
    for (int byte = std::fgetc(output_); byte != EOF && byte != '\n'; byte = std::fgetc(output_)) {
      line += static_cast<char>(byte);
    }
    return line;
  }

  /// Zero if the program succeeded.
  int wait() { return output_ != nullptr ? pclose(std::exchange(output_, nullptr)) : -1; }

 private:
  std::FILE* output_;
};

}  // namespace ptlink::test

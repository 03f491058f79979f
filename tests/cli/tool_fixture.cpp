#include "cli/tool_fixture.hpp"

#include <algorithm>
#include <condition_variable>
#include <fstream>
#include <mutex>
#include <sstream>
#include <thread>
#include <utility>

#include "base/strings.hpp"
#include "cli/tool.hpp"

namespace ptlink::test {
namespace {

std::string utf8_of(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const ToolResult& result) {
  return stream << "status " << result.status << "\nout:\n" << result.out << "err:\n" << result.err;
}

struct RunningTool::State {
  template <typename Change>
  void update(Change change) {
    const std::scoped_lock lock{mutex};
    change();
    changed.notify_all();
  }

  // Returns with the lock held. Gives up at once if the tool has ended.
  template <typename Condition>
  std::unique_lock<std::mutex> await(Condition condition) {
    std::unique_lock lock{mutex};
    changed.wait_for(lock, std::chrono::minutes{1}, [&] { return ended || condition(); });
    if (!condition()) {
      throw std::runtime_error{"waited in vain; the tool printed:\n" + result.out + result.err};
    }
    return lock;
  }

  cli::Process::Writer writer_to(std::string& stream) {
    return [this, &stream](std::string_view text) {
      update([&] { stream += text; });
      return std::error_code{};
    };
  }

  std::string read_input() {
    std::unique_lock lock{mutex};
    changed.wait(lock, [this] { return input_ended || !input.empty(); });
    return std::exchange(input, {});
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::string input;
  bool input_ended = false;
  ToolResult result;
  std::size_t output_taken = 0;
  bool ended = false;
  cli::Interrupt interrupt;
  std::thread thread;
};

RunningTool::RunningTool(Arguments arguments, const Surroundings& surroundings)
    : state_{std::make_shared<State>()} {
  const cli::Process process{.output = state_->writer_to(state_->result.out),
                             .errors = state_->writer_to(state_->result.err),
                             .input = [state = state_] { return state->read_input(); },
                             .errors_to_terminal = surroundings.terminal,
                             .port_variable = surroundings.port_variable,
                             .serial_devices =
                                 [ports = surroundings.serial_devices] {
                                   return ports;
                                 }};
  state_->thread = std::thread{[&state = *state_, arguments = std::move(arguments), process] {
    const cli::ExitStatus status = cli::run_tool(arguments, process, state.interrupt);
    state.update([&] {
      state.result.status = static_cast<int>(status);
      state.ended = true;
    });
  }};
}

RunningTool::~RunningTool() {
  end_input();
  interrupt();
  state_->thread.join();
}

void RunningTool::type(std::string_view text) {
  state_->update([&] { state_->input += text; });
}

void RunningTool::end_input() {
  state_->update([this] { state_->input_ended = true; });
}

std::string RunningTool::next_line() {
  const auto line_end = [this] {
    return state_->result.out.find('\n', state_->output_taken);
  };
  const auto lock = state_->await([&] { return line_end() != std::string::npos; });
  std::string line =
      state_->result.out.substr(state_->output_taken, line_end() - state_->output_taken);
  state_->output_taken += line.size() + 1;
  return line;
}

void RunningTool::wait_for_error(std::string_view text) {
  state_->await([&] { return state_->result.err.find(text) != std::string::npos; });
}

void RunningTool::interrupt() {
  state_->interrupt.request();
}

ToolResult RunningTool::finish() {
  end_input();
  const auto lock = state_->await([this] { return state_->ended; });
  return state_->result;
}

ToolResult run_ptlink(Arguments arguments, std::string_view input,
                      const Surroundings& surroundings) {
  RunningTool tool{std::move(arguments), surroundings};
  tool.type(input);
  return tool.finish();
}

Arguments words(std::string_view command_line) {
  const std::vector<std::string_view> parts = split(command_line, ' ');
  return {parts.begin(), parts.end()};
}

Arguments operator+(Arguments first, const Arguments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::filesystem::path ScratchDirectory::locate(const std::string& name) const {
  return root_.path() / std::u8string{name.begin(), name.end()};
}

std::string ScratchDirectory::path(const std::string& name) const {
  return utf8_of(locate(name));
}

std::string ScratchDirectory::write(const std::string& name, std::string_view bytes) const {
  std::ofstream{locate(name), std::ios::binary} << bytes;
  return path(name);
}

std::string ScratchDirectory::read(const std::string& name) const {
  std::ostringstream bytes;
  bytes << std::ifstream{locate(name), std::ios::binary}.rdbuf();
  return bytes.str();
}

std::vector<std::string> ScratchDirectory::names() const {
  std::vector<std::string> result;
  for (const auto& entry : std::filesystem::directory_iterator{root_.path()}) {
    result.push_back(utf8_of(entry.path().filename()));
  }
  std::ranges::sort(result);
  return result;
}

}  // namespace ptlink::test

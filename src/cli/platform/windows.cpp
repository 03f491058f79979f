#include <array>
#include <memory>

// shellapi.h needs windows.h first.
// clang-format off
#include <windows.h>
#include <shellapi.h>
// clang-format on

#include "cli/platform/platform.hpp"

namespace ptlink::cli {
namespace {

constexpr DWORD chunk_size = 4096;

std::error_code last_error() {
  const DWORD code = GetLastError();
  if (code == ERROR_BROKEN_PIPE || code == ERROR_NO_DATA) {
    return std::make_error_code(std::errc::broken_pipe);
  }
  return {static_cast<int>(code), std::system_category()};
}

std::string to_utf8(std::wstring_view wide) {
  constexpr std::size_t max_bytes_per_unit = 3;
  std::string utf8(wide.size() * max_bytes_per_unit, '\0');
  const int size =
      WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), utf8.data(),
                          static_cast<int>(utf8.size()), nullptr, nullptr);
  utf8.resize(static_cast<std::size_t>(size));
  return utf8;
}

std::wstring to_wide(std::string_view utf8) {
  std::wstring wide(utf8.size(), L'\0');
  const int size = MultiByteToWideChar(CP_UTF8, 0, utf8.data(), static_cast<int>(utf8.size()),
                                       wide.data(), static_cast<int>(wide.size()));
  wide.resize(static_cast<std::size_t>(size));
  return wide;
}

bool is_console(HANDLE handle) {
  DWORD mode = 0;
  return GetConsoleMode(handle, &mode) != 0;
}

std::error_code write_all(HANDLE handle, std::string_view bytes) {
  while (!bytes.empty()) {
    DWORD written = 0;
    if (WriteFile(handle, bytes.data(), static_cast<DWORD>(bytes.size()), &written, nullptr) == 0) {
      return last_error();
    }
    bytes.remove_prefix(written);
  }
  return {};
}

// A console gets UTF-16, which leaves its code page alone. Files and pipes get UTF-8.
std::error_code write_stream(DWORD stream, std::string_view text) {
  HANDLE handle = GetStdHandle(stream);
  if (!is_console(handle)) {
    return write_all(handle, text);
  }
  const std::wstring wide = to_wide(text);
  DWORD written = 0;
  if (WriteConsoleW(handle, wide.data(), static_cast<DWORD>(wide.size()), &written, nullptr) == 0) {
    return last_error();
  }
  return {};
}

std::string read_standard_input() {
  HANDLE handle = GetStdHandle(STD_INPUT_HANDLE);
  DWORD size = 0;
  if (is_console(handle)) {
    constexpr wchar_t ctrl_z = 0x1A;
    std::array<wchar_t, chunk_size> line{};
    if (ReadConsoleW(handle, line.data(), chunk_size, &size, nullptr) == 0) {
      throw std::system_error{last_error(), "cannot read standard input"};
    }
    return line.front() == ctrl_z ? "" : to_utf8({line.data(), size});
  }
  std::array<char, chunk_size> chunk{};
  // On a pipe, zero bytes only mean that its writer wrote none; the end is a broken pipe.
  do {
    if (ReadFile(handle, chunk.data(), chunk_size, &size, nullptr) == 0) {
      if (GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_HANDLE_EOF) {
        return {};
      }
      throw std::system_error{last_error(), "cannot read standard input"};
    }
  } while (size == 0 && GetFileType(handle) == FILE_TYPE_PIPE);
  return {chunk.data(), size};
}

// Never destroyed, because Ctrl-C may come while the process exits.
Interrupt& console_interrupt() {
  static auto* const interrupt = new Interrupt;
  return *interrupt;
}

// Windows calls this on a thread of its own. Unless it returns true, the process ends.
BOOL WINAPI on_console_event(DWORD event) {
  const bool orderly = console_interrupt().request();
  if (event != CTRL_C_EVENT && console_interrupt().awaits_second()) {
    console_interrupt().request();  // The others leave no time to finish anything.
  }
  if (orderly && event == CTRL_CLOSE_EVENT) {
    Sleep(INFINITE);  // Returning would end the process. Windows allows it a few seconds.
  }
  return orderly && event != CTRL_BREAK_EVENT ? TRUE : FALSE;
}

}  // namespace

std::string system_name() {
  return "Windows";
}

std::vector<std::string> utf8_arguments(int /*argc*/, char** /*argv*/) {
  int count = 0;
  const std::unique_ptr<wchar_t*, decltype(&LocalFree)> wide{
      CommandLineToArgvW(GetCommandLineW(), &count), &LocalFree};
  std::vector<std::string> arguments;
  for (int index = 1; index < count; ++index) {
    arguments.push_back(to_utf8(wide.get()[index]));
  }
  return arguments;
}

Process this_process() {
  std::array<wchar_t, chunk_size> port{};
  GetEnvironmentVariableW(L"PTLINK_PORT", port.data(), chunk_size);
  return {.output = [](std::string_view text) { return write_stream(STD_OUTPUT_HANDLE, text); },
          .errors = [](std::string_view text) { return write_stream(STD_ERROR_HANDLE, text); },
          .input = read_standard_input,
          .errors_to_terminal = is_console(GetStdHandle(STD_ERROR_HANDLE)),
          .port_variable = to_utf8(port.data())};
}

Interrupt& catch_interrupts() {
  SetConsoleCtrlHandler(on_console_event, TRUE);
  return console_interrupt();
}

std::error_code write_new_file(const std::filesystem::path& path, std::string_view contents) {
  HANDLE file = CreateFileW(path.c_str(), GENERIC_WRITE, 0, nullptr, CREATE_NEW,
                            FILE_ATTRIBUTE_NORMAL, nullptr);
  if (file == INVALID_HANDLE_VALUE) {
    return last_error();
  }
  std::error_code error = write_all(file, contents);
  if (!error && FlushFileBuffers(file) == 0) {
    error = last_error();
  }
  CloseHandle(file);
  return error;
}

}  // namespace ptlink::cli

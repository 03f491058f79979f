#pragma once

// What differs between POSIX and Windows.

#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "cli/core/interrupt.hpp"
#include "cli/core/process.hpp"

namespace ptlink::cli {

/// "Linux 6.1.0 x86_64" or "Windows".
std::string system_name();

/// The arguments of `main` in UTF-8, without the program's name.
std::vector<std::string> utf8_arguments(int argc, char** argv);

/// The standard streams and the environment.
Process this_process();

/// The interrupt that every signal requests which asks a program to end: Ctrl-C, SIGTERM, SIGHUP
/// and their like. While it has had no guard, they end the process instead. Call it once, before
/// starting any thread.
Interrupt& catch_interrupts();

/// Creates a file that must not exist yet, and returns once `contents` are on the disk.
std::error_code write_new_file(const std::filesystem::path& path, std::string_view contents);

}  // namespace ptlink::cli

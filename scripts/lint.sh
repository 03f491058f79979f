#!/usr/bin/env bash
# Checks all C++ with clang-format and clang-tidy, and all scripts with ShellCheck.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${test_packages[@]}" libbenchmark-dev libmodbus-dev pkg-config \
  clang-16 libclang-rt-16-dev clang-format-16 clang-tidy-16 shellcheck

heading "ShellCheck"
shellcheck .ci/run scripts/*.sh tests/*/*.sh

heading "clang-format"
find include src tests examples -name '*.[ch]pp' -print0 |
  xargs -0 clang-format-16 --dry-run -Werror

heading "clang-tidy"
cmake --preset lint >/dev/null

# Prints the arguments of one clang-tidy run a line. Most of its time goes into the headers of
# Asio, GoogleTest and the standard library, so it gets each target as one unity file. Those lie
# outside tests/, so they must be pointed at the settings there.
tidy_runs() {
  local file
  sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build/lint/compile_commands.json | sort -u |
    while read -r file; do
      file=${file#"$PWD"/}
      case $file in
        build/lint/_deps/*) ;;
        build/lint/tests/*) echo "--config-file=tests/.clang-tidy $file" ;;
        *) echo "$file" ;;
      esac
    done
}

tidy_runs | xargs -L 1 -P "$jobs" clang-tidy-16 -p build/lint --quiet

#!/usr/bin/env bash
# Checks all C++ with clang-format and clang-tidy, and all scripts with ShellCheck.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${lint_packages[@]}"

heading "ShellCheck"
find scripts src tests -name '*.sh' -exec shellcheck .ci/run {} +

heading "clang-format"
find include src tests examples -name '*.[ch]pp' -print0 |
  xargs -0 clang-format-16 --dry-run -Werror

heading "clang-tidy"
cmake --preset lint >/dev/null

# Most of clang-tidy's time goes into the headers of Asio, GoogleTest and the standard library, so
# it gets each target as one unity file. Those lie in the build tree, which therefore needs the
# directories' own settings too. The check left out looks only at the unity file itself.
find src tests examples -name .clang-tidy -exec cp --parents {} build/lint \;
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build/lint/compile_commands.json | grep -v /_deps/ |
  xargs -d '\n' -n 1 -P "$jobs" clang-tidy-16 -p build/lint --quiet --checks=-misc-unused-using-decls

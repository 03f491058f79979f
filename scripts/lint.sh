#!/usr/bin/env bash
# Checks all C and C++ with clang-format and clang-tidy, all Python with Black, Flake8 and mypy, and
# all shell scripts with ShellCheck.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${lint_packages[@]}"

# Like find, for all directories of sources. What a release left in tests/compat is never edited.
find_sources() {
  find scripts include src tests examples -path 'tests/compat/[0-9]*' -prune -o "$@"
}

heading "ShellCheck"
find_sources -name '*.sh' -exec shellcheck .ci/run {} +

heading "Black, Flake8 and mypy"
mapfile -d '' python_files < <(find_sources -name '*.py' -print0)
black --quiet --check --diff --line-length 100 "${python_files[@]}"
flake8 --max-line-length 100 --extend-ignore E203 "${python_files[@]}" # E203 contradicts Black.
mypy --strict --python-version 3.10 --cache-dir build/mypy "${python_files[@]}"

heading "clang-format"
find_sources \( -name '*.[ch]pp' -o -name '*.[ch]' \) -print0 |
  xargs -0 clang-format-16 --dry-run -Werror

heading "clang-tidy"
cmake --preset lint >/dev/null

# Most of clang-tidy's time goes into the headers of Asio, GoogleTest and the standard library, so
# it gets each target as one unity file. Those lie in the build tree, which therefore needs the
# directories' own settings too. The check left out looks only at the unity file itself.
find src tests examples -name .clang-tidy -exec cp --parents {} build/lint \;
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build/lint/compile_commands.json | grep -v /_deps/ |
  xargs -d '\n' -n 1 -P "$jobs" clang-tidy-16 -p build/lint --quiet --checks=-misc-unused-using-decls

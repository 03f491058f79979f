#!/usr/bin/env bash
# Installs what is missing, builds everything in build/release and runs the tests.
# Arguments go to CMake, for example -DPTLINK_WERROR=ON.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${test_packages[@]}"

heading "Building"
cmake --preset release -DPTLINK_BUILD_TESTS=ON "$@"
cmake --build build/release

heading "Testing"
ctest --preset release

#!/usr/bin/env bash
# Cross-compiles for 32-bit ARM, as on a Raspberry Pi, and runs the portable tests under QEMU.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${tool_packages[@]}" googletest g++-arm-linux-gnueabihf qemu-user

heading "Building"
cmake --preset arm
cmake --build --preset arm

heading "Tests under QEMU"
ctest --preset arm

#!/usr/bin/env bash
# Cross-compiles for Windows with MinGW-w64 and runs the portable tests under Wine. Then the Windows
# tool talks, through COM3 and COM12, to the Linux simulator on a pseudo-terminal.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages "${tool_packages[@]}" googletest g++-mingw-w64-x86-64-posix llvm-16 lld-16 \
  wine wine64

heading "Building"
cmake --preset mingw
cmake --build build/mingw
cmake --preset release -DPTLINK_BUILD_TESTS=OFF
cmake --build build/release --target ptlink_tool

# A private prefix, which does not offer to download Mono or Gecko.
export WINEPREFIX=$PWD/build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='

heading "Tests under Wine"
wineboot --init
ctest --preset mingw

heading "COM ports under Wine"
tests/link/io/wine_com_ports.sh build/mingw/bin/ptlink.exe build/release/bin/ptlink

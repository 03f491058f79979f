#!/usr/bin/env bash
# Installs what is missing, builds the tool, and drives a simulated terminal over a pseudo-terminal.
# Given the path of a ptlink that is already built, it uses that one.

tool=${1:+$(realpath "$1")}

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if [[ -z $tool ]]; then
  install_packages "${tool_packages[@]}"
  heading "Building"
  cmake --preset release -DPTLINK_BUILD_TESTS=OFF
  cmake --build build/release --target ptlink_tool
  tool=build/release/bin/ptlink
fi

# Shows a command as a user would type it, and runs it.
ptlink() {
  echo "\$ ptlink $*"
  "$tool" "$@" 2>&1
}

# Plays the operator, through the simulator's standard input.
operate() {
  printf '%s\n' "$@" >&"$operator"
}

heading "A simulated NT31 on a pseudo-terminal, paced at 9600 baud"
echo "\$ ptlink sim --pace 9600 &"
coproc simulator { exec "$tool" sim --pace 9600; }
operator=${simulator[1]}
trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
read -r -t 60 PTLINK_PORT <&"${simulator[0]}" || die "The simulator did not start."
export PTLINK_PORT
echo "\$ export PTLINK_PORT=$PTLINK_PORT"

heading "Writes, with their frames. The reads (RM) among them tell old replies from new"
ptlink --trace write word 10 0x0123 0x8000
ptlink --trace write string 3 Füllstand
ptlink read string 3

heading "A read of 60 words, which the terminal answers in two frames"
ptlink --trace --json read word 0 60

heading "The operator presses and releases the button on bit 0 of word 102"
echo "\$ ptlink --trace watch --count 2"
"$tool" --trace watch --count 2 2>&1 &
watcher=$!
# A press from before the port was opened is not seen, so press until one is.
for _ in {1..60}; do
  sleep 0.5
  if ! kill -0 "$watcher" 2>/dev/null; then
    wait "$watcher"
    heading "Done. With a real terminal: $tool --port /dev/ttyUSB0 doctor"
    exit 0
  fi
  operate "touch 102 0" "release 102 0"
done
die "The button press did not arrive."

#!/usr/bin/env bash
# Installs what is missing, builds the tool, and drives a simulated terminal over a pseudo-terminal.
# With --web, it leaves the tank example running on a terminal that you operate in a browser.
# Given the paths of a ptlink and a tank example that are already built, it uses those.
# Usage: scripts/demo.sh [--web] [PTLINK TANK]

web=()
if [[ $1 == --web ]]; then
  web=(--web 0)
  shift
fi
tool=${1:+$(realpath "$1")}
tank=${2:+$(realpath "$2")}

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if [[ -z $tool ]]; then
  install_packages "${tool_packages[@]}"
  heading "Building"
  cmake --preset release -DPTLINK_BUILD_TESTS=OFF
  cmake --build build/release --target ptlink_tool tank
  tool=build/release/bin/ptlink
  tank=build/release/examples/tank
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

# The same, and says so.
operator_types() {
  printf 'operator> %s\n' "$@"
  operate "$@"
}

# Asks the simulator what it shows until the tag $1 has the value $2, and prints that.
await_tag() {
  local state row name value
  for _ in {1..600}; do
    operate "show $1"
    { read -r state && read -r _ && read -r row; } <&"$shown"
    read -r name value _ <<<"$row"
    if [[ $value == "$2" ]]; then
      echo "terminal: $name = $value; $state"
      return
    fi
    sleep 0.1
  done
  die "The terminal never showed $1 = $2."
}

# Starts the example, and returns once its link is up. What it prints goes on to the screen.
start_tank() {
  heading "A whole panel: examples/tank.cpp"
  echo "\$ tank \$PTLINK_PORT examples/tank.csv &"
  exec {changes}< <(exec "$tank" "$PTLINK_PORT" examples/tank.csv)
  tank_id=$!
  read -r -t 60 link <&"$changes" || die "The tank example did not start."
  echo "$link"
  cat <&"$changes" &
}

heading "A slow simulated NT31 on a pseudo-terminal: 9600 baud, 50 ms an answer, 1.5 s a redraw"
sim_options=(--pace 9600 --answer-time 50 --redraw 1500 --restart-time 2000
  --tags examples/tank.csv --control-area 100 --notify-area 110 "${web[@]}")
echo "\$ ptlink sim ${sim_options[*]} &"
coproc simulator { exec "$tool" sim "${sim_options[@]}" 2>&1; }
shown=${simulator[0]}
operator=${simulator[1]}
trap 'kill ${tank_id:-} $(jobs -p) 2>/dev/null || true; wait' EXIT
read -r -t 60 PTLINK_PORT <&"$shown" || die "The simulator did not start."
if ((${#web[@]} > 0)); then
  [[ $PTLINK_PORT != ptlink:* ]] || die "$PTLINK_PORT"
  read -r -t 60 address <&"$shown" || die "The simulator gave no address."
fi
export PTLINK_PORT
echo "\$ export PTLINK_PORT=$PTLINK_PORT"

if ((${#web[@]} > 0)); then
  start_tank
  heading "Open $address in a browser. Ctrl-C stops."
  wait -n
  exit
fi

heading "Writes, with their frames. The reads (RM) among them tell old replies from new"
ptlink --trace write word 40 0x0123 0x8000
ptlink --trace write string 3 Füllstand
ptlink read string 3

heading "A read of 60 words, which the terminal answers in two frames"
ptlink --trace --json read word 0 60

heading "The operator taps the jog button"
echo "\$ ptlink --trace --tags examples/tank.csv watch --count 2"
"$tool" --trace --tags examples/tank.csv watch --count 2 2>&1 &
watcher=$!
# A press from before the port was opened is not seen, so press until one is.
for _ in {1..60}; do
  sleep 0.5
  kill -0 "$watcher" 2>/dev/null || break
  operate "tap jog"
done
kill -0 "$watcher" 2>/dev/null && die "The button press did not arrive."
wait "$watcher"

start_tank
operator_types "enter target 5000" "enter target 120" "tap start"
await_tag level 120

heading "The operator changes the screen, and taps STOP while the terminal redraws"
operator_types "enter target 900" "tap start"
await_tag pump on
operator_types "screen 2" "tap stop"
await_tag ready on
operator_types "enter alarm_level 100"
await_tag alarm on

heading "The terminal restarts with a flat battery, and the panel heals"
operator_types "battery low" "power-cycle"
await_tag target 900
await_tag alarm on

heading "Done. With a real terminal: $tool --port /dev/ttyUSB0 doctor"

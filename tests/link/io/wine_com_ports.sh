#!/usr/bin/env bash
# wine_com_ports.sh WINDOWS_TOOL LINUX_TOOL
#
# Runs the Windows tool against the Linux simulator, whose pseudo-terminal Wine offers as a COM port.
# scripts/test-windows.sh calls this, with a Wine prefix of its own.

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../../scripts/common.sh"
: "${WINEPREFIX:?}"
windows_tool=$1
passed=0

# expect STATUS TEXT ARGUMENT...
expect() {
  local output status=0
  output=$(wine "$windows_tool" "${@:3}" 2>&1) || status=$?
  [[ $status == "$1" && $output == *"$2"* ]] ||
    die "ptlink ${*:3}: expected status $1 and '$2', got $status and '$output'"
  ((++passed))
}

coproc simulator { exec "$2" sim; }
exec {operator}>&"${simulator[1]}" # Unlike the original, a copy reaches subshells.
trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
read -r -t 60 pty <&"${simulator[0]}" || die "The simulator did not start."

# Wine reads the mapping when it starts.
for port in COM3 COM12; do
  wine reg add 'HKLM\Software\Wine\Ports' /v "$port" /d "$pty" /f >/dev/null
done
wineserver --wait

export LC_ALL=C.UTF-8
expect 0 COM12 ports
expect 0 "" --port COM3 write word 1990 291 32768
expect 0 "0,291,32768]" --port COM12 --baud 115200 --json read word 0 1992
expect 0 "" --port COM12 write string 3 Füllstand
expect 0 Füllstand --port COM3 --format 8N2 read string 3
expect 3 "no such device" --port COM77 ping

while sleep 0.5; do echo "numeral 142 240"; done >&"$operator" &
expect 0 '"entry":142,"value":240' --port COM3 --json watch --count 1

echo "wine: $passed passed, 0 failed"

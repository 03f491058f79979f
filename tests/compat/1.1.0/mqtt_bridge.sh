#!/usr/bin/env bash
# Runs a panel over MQTT. Requests go to panel/in, and answers and events come on panel/out.
# Usage: [MQTT_HOST=HOST] [MQTT_PORT=PORT] mqtt_bridge.sh --port PORT --tags FILE [OPTION...]
set -euo pipefail

broker=(-h "${MQTT_HOST:-127.0.0.1}" -p "${MQTT_PORT:-1883}" -k 5)

gone() {
  echo '{"event":"link","up":false,"cause":"the bridge has gone"}'
}

exec 3< <(exec mosquitto_sub "${broker[@]}" -q 1 -t panel/in)
subscriber=$!

# Without its subscriber, serve sees the end of its input, and ends in good order.
finish() {
  kill "$subscriber" 2>/dev/null || true
  wait
}
trap finish EXIT

serve() {
  local status=0
  ptlink "$@" serve <&3 || status=$?
  gone
  return "$status"
}

# If the publisher is cut off, the broker sends its will. With a QoS above 0 it would keep the
# presses of an outage, and deliver them as new.
serve "$@" |
  mosquitto_pub "${broker[@]}" -t panel/out -l --will-topic panel/out --will-payload "$(gone)" &
wait $!

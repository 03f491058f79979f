"""Runs a pump while the operator holds "jog", and ends at "stop" or Ctrl-C."""

import signal
import sys

import ptlink


def run(port: str, tag_file: str) -> None:
    interrupts: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, frame: interrupts.append(received))

    with ptlink.Hmi(port=port, tags=tag_file, baud=9600) as hmi:
        change = None
        while not interrupts and not hmi.pressed(change, "stop"):
            jog = hmi.held("jog")  # Lets go if the line fails.
            hmi.set("pump", jog)
            hmi.set("state", "Filling" if jog else "Ready")
            change = hmi.next_change(timeout_ms=100)
            if change and change.kind == ptlink.Kind.LINK:
                print(change.cause or "link up", flush=True)
        hmi.set("pump", False)
        hmi.set("state", "Stopped")
        hmi.sync(timeout_ms=10000)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: pump.py PORT tank.csv")
    try:
        run(sys.argv[1], sys.argv[2])
    except ptlink.Error as error:
        sys.exit(str(error))

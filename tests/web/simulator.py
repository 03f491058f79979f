"""Runs the tool and the tank example, as PTLINK_TOOL and PTLINK_TANK say."""

import json
import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

ROOT = Path(__file__).resolve().parents[2]
TOOL = os.environ["PTLINK_TOOL"]
TANK = os.environ["PTLINK_TANK"]
TANK_TAGS = ROOT / "examples" / "tank.csv"
TANK_AREAS = ("--control-area", "100", "--notify-area", "110")

# In seconds. Only a failing test waits this long.
PATIENCE = 90


def await_value(look: Callable[[], object], wanted: object) -> None:
    deadline = time.monotonic() + PATIENCE
    while (seen := look()) != wanted:
        if time.monotonic() > deadline:
            raise AssertionError(f"waited for {wanted!r}, but saw {seen!r}")
        time.sleep(0.05)


@contextmanager
def running(*command: str | Path) -> Iterator["subprocess.Popen[str]"]:
    """A process with all its streams piped, which is ended afterwards."""
    with subprocess.Popen(
        command, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(PATIENCE)
            finally:
                process.kill()


class Simulator:
    """A running `ptlink sim --web`, as seen without its page."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdin and process.stdout and process.stderr
        self.process = process
        self._input = process.stdin
        self._notes = process.stderr
        first_line = process.stdout.readline()
        assert first_line, self._notes.read()
        places = json.loads(first_line)
        self.port: str = places["port"]
        self.url: str = places["web"]

    def type(self, line: str) -> None:
        print(line, file=self._input, flush=True)

    def value(self, tag: str) -> str:
        """What the terminal holds, up to the first space."""
        self.type(f"show {tag}")
        _status, _heading, row = (self._notes.readline() for _ in range(3))
        return row.split()[1]

    def await_tag(self, tag: str, wanted: str) -> None:
        await_value(lambda: self.value(tag), wanted)


@contextmanager
def simulator(*options: str, tags: Path = TANK_TAGS) -> Iterator[Simulator]:
    with running(TOOL, "--json", "--tags", tags, "sim", "--web", "0", *options) as process:
        yield Simulator(process)
        process.terminate()
        # Also tells of a sanitizer's finding.
        _, errors = process.communicate(timeout=PATIENCE)
        assert process.returncode == 0, errors


@contextmanager
def tank_panel(*options: str) -> Iterator[tuple[Simulator, IO[str]]]:
    """A simulator once its host, the tank, is up, and what that prints."""
    with simulator(*TANK_AREAS, *options) as sim, running(TANK, sim.port, TANK_TAGS) as tank:
        assert tank.stdout
        tank.stdout.readline()
        yield sim, tank.stdout

"""Replays the recorded exchange of a release with today's `ptlink serve`.

Each line of the record is a step:

    > REQUEST        is sent
    < MESSAGE        is the next answer, or the next event of a kind that the record has
    skip-to MESSAGE  is one of the next
    operator ACTION  is typed into the simulator
    shows TAG VALUE  waits for the simulator to show that
    fall-behind      reads nothing, while the operator taps until events are lost
    exits STATUS     ends the input

A message may have gained keys. In a string, "..." stands for any text.
"""

import json
import re
import tempfile
import unittest
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from bridge_rig import TOOL, Program, Terminal
from waiting import comes_to

Message: TypeAlias = dict[str, Any]

RELEASE = Path(__file__).with_name("1.1.0")
TAGS = RELEASE / "serve.csv"
RECORD = (RELEASE / "serve.txt").read_text(encoding="utf-8")
RELEASED_EVENTS = set(re.findall(r'"event":"(\w+)"', RECORD))
NEARLY_THE_BACKLOG = 1_048_000  # Bytes.
BURSTS = 12
TAPS_IN_A_BURST = 100


def same(recorded: object, found: object) -> bool:
    if isinstance(recorded, str) and isinstance(found, str):
        pattern = ".*".join(map(re.escape, recorded.split("...")))
        return found != "" and re.fullmatch(pattern, found) is not None
    return json.dumps(recorded) == json.dumps(found)  # Python takes 1 for true.


def has_all_of(recorded: Message, found: Message) -> bool:
    return all(key in found and same(value, found[key]) for key, value in recorded.items())


class Exchange(unittest.TestCase):
    def setUp(self) -> None:
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        area = ("--control-area", "100")
        self.terminal = Terminal(
            self, TAGS, Path(directory.name, "port"), *area, "--numeral-count", "512"
        )
        options = ("--port", self.terminal.port, *area, "--hold-time", "60000")
        self.serve = Program(self, TOOL, "--tags", TAGS, "serve", *options)
        self.answers: deque[Message] = deque()
        self.events: deque[Message] = deque()
        self.link_seen = False

    def read_message(self) -> None:
        (line,) = self.serve.lines_until("{")
        message = json.loads(line)
        event = message.get("event")
        self.link_seen |= event == "link"
        if event is None:
            self.answers.append(message)
        elif event in RELEASED_EVENTS:
            self.events.append(message)
        else:
            self.assertTrue(self.link_seen, f"{line} came before the first link event")

    def next_like(self, recorded: Message) -> Message:
        """Answers and events each have an order of their own."""
        queue = self.events if "event" in recorded else self.answers
        while not queue:
            self.read_message()
        return queue.popleft()

    def expect(self, text: str) -> None:
        recorded = json.loads(text)
        found = self.next_like(recorded)
        self.assertTrue(has_all_of(recorded, found), f"expected {text}, not {found}")

    def skip_to(self, text: str) -> None:
        recorded = json.loads(text)
        while not has_all_of(recorded, self.next_like(recorded)):
            pass

    def shows(self, text: str) -> None:
        tag, value = text.split(maxsplit=1)
        comes_to(lambda: self.terminal.shown(tag), value)

    def fall_behind(self, _: str) -> None:
        self.serve.say(json.dumps({"get": [], "id": "x" * NEARLY_THE_BACKLOG}))
        self.serve.say('{"set":{"level":2}}')
        self.shows("level 2")
        for _burst in range(BURSTS):
            # Once the bad entry is put back, serve has seen the taps before it.
            self.terminal.say(*["tap start"] * TAPS_IN_A_BURST, "enter target 5000")
            self.shows("target 800 l")
        self.expect('{"ok":true,"values":{}}')
        self.expect('{"ok":true}')

    def exits(self, status: str) -> None:
        self.assertEqual(self.serve.finish(), int(status))

    def test_says_all_that_the_release_said(self) -> None:
        steps: dict[str, Callable[[str], None]] = {
            ">": self.serve.say,
            "<": self.expect,
            "skip-to": self.skip_to,
            "operator": self.terminal.say,
            "shows": self.shows,
            "fall-behind": self.fall_behind,
            "exits": self.exits,
        }
        for line in RECORD.splitlines():
            if line and not line.startswith("#"):
                step, _, argument = line.partition(" ")
                steps[step](argument)


if __name__ == "__main__":
    unittest.main()

"""The Python module."""

import re
import threading
import time
import unittest
from collections.abc import Callable

import ptlink
from ptlink import Change, Kind, Status
from waiting import EXAMPLES, PATIENCE, comes_to

TANK = EXAMPLES / "tank.csv"
PATIENCE_MS = PATIENCE * 1000
ROLES = """\
name,area,address,bit,role
halt,word,1,0,stop
target,numeral,0,,input
check,numeral,499,,marker
"""


def next_of_kind(hmi: ptlink.Hmi, kind: Kind) -> Change:
    while change := hmi.next_change(PATIENCE_MS):
        if change.kind == kind:
            return change
    raise AssertionError(f"no {kind.name} came")


class Module(unittest.TestCase):
    def fails(self, status: Status, message: str, call: Callable[[], object]) -> None:
        with self.assertRaisesRegex(ptlink.Error, message) as caught:
            call()
        self.assertEqual(caught.exception.status, status)

    def test_has_the_numbers_of_the_header(self) -> None:
        header = (EXAMPLES.parent / "include/ptlink/ptlink.h").read_text()
        numbers = {
            name: int(number) for name, number in re.findall(r"(?m)^  PTLINK_(\w+) = (\d+)", header)
        }
        kinds = {f"CHANGE_{kind.name}": kind for kind in Kind}
        self.assertEqual(numbers, {status.name: status for status in Status} | kinds)

    def test_as_in_the_guide(self) -> None:
        with ptlink.Sim(tags=TANK) as sim, ptlink.Hmi(port=sim.port, tags=TANK) as hmi:
            hmi.set("temperature", 23.7)
            hmi.sync(timeout_ms=60000)
            assert sim.number("temperature") == 23.7

    def test_gives_values_their_types(self) -> None:
        tags = (
            "name,area,address,bit,role\n"
            "lamp,word,0,0,display\n"
            "jog,word,1,0,button\n"
            f"{'long' * 200},numeral,0,,input\n"
            "batch,string,0,,input\n"
        )
        sim = ptlink.Sim(tag_text=tags, control_area=100, notify_area=110)
        hmi = ptlink.Hmi(port=sim.port, tag_text=tags, control_area=100, notify_area=110, cut=True)
        self.assertEqual(hmi.next_change(PATIENCE_MS), Change(Kind.LINK, "", True, ""))
        self.assertTrue(hmi.online())
        self.assertIsNone(hmi.next_change(0))
        self.assertIsNone(hmi.get("lamp"))
        hmi.set("lamp", 1)
        self.assertIs(hmi.get("lamp"), True)

        entries: dict[str, ptlink.Value] = {"long" * 200: -7.0, "batch": "Öl"}
        for name, value in entries.items():
            sim.enter(name, value)
            self.assertEqual(hmi.next_change(PATIENCE_MS), Change(Kind.TAG, name, value, ""))
            self.assertEqual(hmi.get(name), value)
        sim.press("jog")
        sim.release("jog")
        self.assertTrue(hmi.pressed(hmi.next_change(PATIENCE_MS), "jog"))
        self.assertFalse(hmi.pressed(hmi.next_change(PATIENCE_MS), "jog"))
        self.fails(Status.BAD_INPUT, "no tag 'jgo'", lambda: hmi.pressed(None, "jgo"))

        hmi.set_screen(2)
        hmi.set_buzzer("long")
        hmi.sync(PATIENCE_MS)
        self.assertEqual((sim.screen(), sim.buzzer()), (2, "long"))
        sim.enter_screen(5)
        comes_to(hmi.screen, 5)

    def test_a_change_is_compared_by_its_first_four_fields(self) -> None:
        plain = Change(Kind.TAG, "jog", False, "")
        full = Change(Kind.TAG, "jog", False, "", 5.0, "read", "why", ("a",))
        self.assertEqual((full, hash(full), repr(full)), (plain, hash(plain), repr(plain)))
        self.assertNotEqual(full, Change(Kind.TAG, "jog", False, "why"))

    def test_a_stop_is_a_button_whose_changes_say_when_how_and_why(self) -> None:
        sim = ptlink.Sim(tag_text=ROLES)
        with ptlink.Hmi(port=sim.port, tag_text=ROLES, hold_time=PATIENCE_MS) as hmi:
            hmi.sync(PATIENCE_MS)
            sim.press("halt")
            press = next_of_kind(hmi, Kind.TAG)
            self.assertTrue(hmi.pressed(press, "halt") and hmi.held("halt"))
            self.assertEqual((press.origin, press.reason), ("notified", ""))
            self.assertAlmostEqual(press.time, time.time(), delta=PATIENCE)
        release = next_of_kind(hmi, Kind.TAG)
        self.assertEqual(release, Change(Kind.TAG, "halt", False, ""))
        self.assertNotEqual(release.reason, "")

    def test_names_the_inputs_that_were_put_back(self) -> None:
        sim = ptlink.Sim(tag_text=ROLES)
        with ptlink.Hmi(port=sim.port, tag_text=ROLES, hold_time="auto") as hmi:
            hmi.set("target", 800)
            hmi.sync(PATIENCE_MS)
            sim.act("battery low")
            sim.act("power-cycle")
            self.assertEqual(next_of_kind(hmi, Kind.RESTORED).inputs, ("target",))
            comes_to(lambda: sim.number("target"), 800)

    def test_has_all_statistics_of_the_library(self) -> None:
        with ptlink.Sim(tags=TANK) as sim, ptlink.Hmi(port=sim.port, tags=TANK) as hmi:
            hmi.sync(PATIENCE_MS)
            stats = hmi.stats()
            listed = f"expected {', '.join(list(stats)[:-1])} or {list(stats)[-1]}, not"
            self.fails(
                Status.BAD_INPUT,
                listed,
                lambda: ptlink._get_number("hmi_stat_number", hmi._handle, b"?"),
            )
        self.assertEqual(
            (stats["link"], stats["link_error"], stats["hold_time_ms"]), ("up", None, 500)
        )

    def test_reads_and_writes_and_never_wraps_or_cuts(self) -> None:
        with ptlink.Sim() as sim, ptlink.Client(port=sim.port) as client:
            client.ping()
            client.write_words(1, [0x8000, 2])
            client.write_numerals(1, [-5])
            client.write_bits(1, [True])
            client.write_string(1, "Füllung")
            self.fails(Status.BAD_INPUT, "65536", lambda: client.write_words(1, [65536]))
            self.fails(Status.BAD_INPUT, "4294967297", lambda: client.write_words(2**32 + 1, [0]))
            self.fails(Status.BAD_INPUT, "NUL", lambda: client.write_string(1, "a\0b"))
            self.fails(Status.BAD_INPUT, "-1", lambda: client.read_words(0, -1))
            self.assertEqual(client.read_words(0, 3), [0, 0x8000, 2])
            self.assertEqual(client.read_numerals(0, 2), [0, -5])
            self.assertEqual(client.read_bits(0, 2), [False, True])
            self.assertEqual(client.read_string(1), "Füllung")
        self.fails(Status.CLOSED, "closed", client.ping)

    def test_another_thread_may_close_it(self) -> None:
        sim = ptlink.Sim(tags=TANK)
        hmi = ptlink.Hmi(port=sim.port, tags=TANK)
        hmi.next_change(PATIENCE_MS)
        threading.Thread(target=hmi.close).start()
        self.fails(Status.CLOSED, "closed", lambda: hmi.next_change(PATIENCE_MS))


if __name__ == "__main__":
    unittest.main()

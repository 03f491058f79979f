"""A program written for the Python module of release 1.1.0."""

import unittest

import ptlink
from ptlink import Change, Kind, Status

PATIENCE_MS = 60000
TAGS = """\
name,area,address,bit,role,max
lamp,word,0,0,display,
jog,word,1,0,button,
target,numeral,0,,input,1000
batch,string,0,,input,
"""


def next_change(hmi: ptlink.Hmi) -> Change:
    """Skips the kinds that later releases added."""
    while change := hmi.next_change(timeout_ms=PATIENCE_MS):
        if change.kind <= Kind.LOST:
            return change
    raise AssertionError("no change came")


class Module(unittest.TestCase):
    def setUp(self) -> None:
        self.sim = ptlink.Sim(tag_text=TAGS, control_area=100)
        self.addCleanup(self.sim.close)

    def start(self) -> ptlink.Hmi:
        hmi = ptlink.Hmi(port=self.sim.port, tag_text=TAGS, control_area=100, hold_time=60000)
        self.addCleanup(hmi.close)
        self.assertEqual(hmi.next_change(PATIENCE_MS), Change(Kind.LINK, "", True, ""))
        return hmi

    def test_numbers(self) -> None:
        kinds = "TAG REJECTED SCREEN LINK FAULT LOST"
        self.assertEqual([Kind[name] for name in kinds.split()], list(range(1, 7)))
        statuses = (
            "OK REFUSED BAD_INPUT NO_LINK OUTCOME_UNKNOWN NO_VALUE SHORT_BUFFER CLOSED INTERNAL"
        )
        self.assertEqual([Status[name] for name in statuses.split()], list(range(9)))

    def test_displays(self) -> None:
        hmi = self.start()
        self.assertTrue(hmi.online())
        self.assertEqual(
            hmi.types, {"lamp": "bit", "jog": "bit", "target": "int32", "batch": "text"}
        )
        self.assertIsNone(hmi.get("lamp"))
        hmi.set("lamp", 1)
        hmi.set("batch", "Öl")
        hmi.set_screen(2)
        hmi.set_buzzer("long")
        hmi.sync(timeout_ms=PATIENCE_MS)
        self.assertIs(hmi.get("lamp"), True)
        self.assertEqual((self.sim.number("lamp"), self.sim.text("batch")), (1, "Öl"))
        self.assertEqual((self.sim.screen(), hmi.screen(), self.sim.buzzer()), (2, 2, "long"))
        with self.assertRaises(ptlink.Error) as caught:
            hmi.set("jog", True)
        self.assertEqual(caught.exception.status, Status.BAD_INPUT)

    def test_changes_equal_those_that_a_program_makes(self) -> None:
        hmi = self.start()
        self.sim.enter("target", 800)
        self.assertEqual(
            next_change(hmi), Change(kind=Kind.TAG, name="target", value=800, cause="")
        )
        self.sim.enter("batch", "A7")
        self.assertIn(next_change(hmi), {Change(Kind.TAG, "batch", "A7", "")})
        self.sim.enter("target", 5000)
        self.assertEqual(next_change(hmi), Change(Kind.REJECTED, "target", 5000, ""))
        self.sim.enter_screen(3)
        self.assertEqual(next_change(hmi), Change(Kind.SCREEN, "", 3, ""))

    def test_a_button_falls_with_the_link(self) -> None:
        hmi = self.start()
        self.sim.press("jog")
        self.sim.release("jog")
        self.assertEqual([hmi.pressed(next_change(hmi), "jog") for _ in range(2)], [True, False])
        self.assertFalse(hmi.pressed(None, "jog"))
        self.assertRaises(ptlink.Error, hmi.pressed, None, "jgo")

        self.sim.press("jog")
        self.assertEqual(next_change(hmi), Change(Kind.TAG, "jog", True, ""))
        self.assertTrue(hmi.held("jog"))
        self.sim.act("hang-up")
        release, down = sorted((next_change(hmi) for _ in range(2)), key=lambda it: it.kind)
        self.assertEqual(release, Change(Kind.TAG, "jog", False, ""))
        self.assertEqual((down.kind, down.name, down.value), (Kind.LINK, "", False))
        self.assertNotEqual(down.cause, "")

    def test_client(self) -> None:
        with ptlink.Client(port=self.sim.port) as client:
            client.ping()
            client.write_words(5, [0x8000, 2])
            client.write_numerals(5, [-5])
            client.write_bits(5, [True])
            client.write_string(5, "Füllung")
            self.assertEqual(client.read_words(5, 2), [0x8000, 2])
            self.assertEqual(client.read_numerals(5, 1), [-5])
            self.assertEqual(client.read_bits(4, 2), [False, True])
            self.assertEqual(client.read_string(5), "Füllung")


if __name__ == "__main__":
    unittest.main()

"""The Modbus bridge between mbpoll and the simulator."""

import os
import re
import select
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from bridge_rig import Program, Terminal
from waiting import PATIENCE, comes_to

BRIDGE = os.environ["PTLINK_MODBUS_BRIDGE"]
TAGS = Path(__file__).with_name("tags.csv")
COIL, REGISTER = "0", "4"  # As mbpoll calls them.
MAP = """\
table    address count  format  scale  access  name
coil           0     1  link        1  r       (link up)
register       0     2  int        10  rw      level
register       2     1  int         1  rw      offset
register       3     1  uint        1  rw      speed
register       4     2  float       1  rw      flow
register       6     3  text        1  rw      state
register       9     1  int         1  rw      target
register      10     2  text        1  rw      batch
coil           1     1  bit         1  rw      pump
coil           2     1  bit         1  rw      valve
coil           3     1  bit         1  r       jog
register      12     1  presses     1  r       jog
link up"""
ROLES_MAP = """\
table    address count  format  scale  access  name
coil           0     1  link        1  r       (link up)
coil           1     1  bit         1  r       halt
register       0     1  presses     1  r       halt
coil           2     1  bit         1  r       alive
register       1     1  uint        1  r       check
link up"""


class Rig(unittest.TestCase):
    def start(self, tags: Path, expected_map: str) -> None:
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.terminal = Terminal(self, tags, Path(directory.name, "port"))
        self.arguments = ["--port", self.terminal.port, "--tags", str(tags)]
        # No button lets go merely because this computer is busy.
        self.bridge = Program(
            self, BRIDGE, *self.arguments, "--listen", "0", "--hold-time", "60000"
        )
        listening = self.bridge.lines_until("listening on 127.0.0.1:")[-1]
        self.port = int(listening.split(":")[1])
        self.assertEqual(
            self.bridge.lines_until("link up") + self.bridge.lines_until("link up"),
            expected_map.splitlines(),
        )

    def mbpoll(self, table: str, first: int, *more: str) -> str:
        command = [os.environ["PTLINK_MBPOLL"], "-1", "-0", "-B", "-o", "10"]
        command += ["-p", str(self.port), "-t", table, "-r", str(first), *more]
        done = subprocess.run(command, capture_output=True, text=True)
        return done.stderr if done.returncode != 0 else done.stdout

    def read(self, table: str, first: int, count: int = 1) -> list[int]:
        output = self.mbpoll(table, first, "-c", str(count), "127.0.0.1")
        return [int(cell) for cell in re.findall(r"(?m)^\[\d+\]:\s+(-?\d+)", output)]

    def write(self, table: str, first: int, *values: float, gives: str = "Written") -> None:
        self.assertIn(gives, self.mbpoll(table, first, "127.0.0.1", "--", *map(str, values)))

    def shows(self, tag: str, value: str) -> None:
        comes_to(lambda: self.terminal.shown(tag), value)


class Bridge(Rig):
    def setUp(self) -> None:
        self.start(TAGS, MAP)

    def connect(self) -> socket.socket:
        master = socket.create_connection(("127.0.0.1", self.port), PATIENCE)
        self.addCleanup(master.close)
        return master

    def ask(self, master: socket.socket, request: str) -> str:
        """Both in hex, from the function code on."""
        body = bytes.fromhex(request)
        master.sendall(bytes([0, 1, 0, 0, 0, len(body) + 1, 255]) + body)
        return master.recv(300)[7:].hex(" ")

    def test_a_master_sets_displays(self) -> None:
        self.write(REGISTER + ":int", 0, -700001)
        self.write(REGISTER, 2, 0xFFFE, 0xFFFE)
        self.write(REGISTER + ":float", 4, 2.5)
        self.write(REGISTER, 6, 0x46FC, 0x6C00, 0x5858)
        self.write(REGISTER, 9, 800)
        self.write(COIL, 1, 0, 1)
        for tag, value in {
            "level": "-70000.1",
            "offset": "-2",
            "speed": "65534",
            "flow": "2.5",
            "state": "Fül",
            "target": "800",
            "valve": "on",
            "pump": "off",
        }.items():
            self.shows(tag, value)
        self.write(COIL, 1, 1)
        self.shows("pump", "on")
        self.assertEqual(
            self.read(REGISTER, 1, 8), [0x519F, 0xFFFE, 0xFFFE, 0x4020, 0, 0x46FC, 0x6C00, 0]
        )
        self.assertEqual(self.read(COIL, 0, 4), [1, 1, 1, 0])

    def test_a_master_reads_entries_and_misses_no_tap(self) -> None:
        self.terminal.say("tap jog", "tap jog", "enter target 750", "enter batch Öl-7")
        comes_to(lambda: self.read(REGISTER, 9, 4), [750, 0xD66C, 0x2D37, 2])
        self.assertEqual(self.read(COIL, 3), [0])
        self.assertEqual(self.read(REGISTER, 12), [2])

    def test_a_held_button_falls_with_the_link(self) -> None:
        self.terminal.say("press jog")
        comes_to(lambda: self.read(COIL, 0, 4), [1, 0, 0, 1])
        self.terminal.say("hang-up")
        self.bridge.lines_until("link down: ")
        self.assertEqual(self.read(COIL, 0, 4), [0, 0, 0, 0])
        self.write(REGISTER, 3, 42)
        self.terminal.say("come-back")
        comes_to(lambda: self.read(COIL, 0, 4), [1, 0, 0, 0])
        self.shows("speed", "42")
        self.assertEqual(self.read(REGISTER, 12), [1])

    def test_refuses_what_no_tag_takes(self) -> None:
        address, value = "Illegal data address", "Illegal data value"
        self.write(COIL, 0, 0, gives=address)
        self.write(COIL, 2, 1, 1, gives=address)
        self.write(REGISTER, 12, 5, gives=address)
        self.write(REGISTER, 0, 5, gives=address)
        self.write(REGISTER, 1, 5, 5, gives=address)
        self.write(REGISTER, 13, 5, gives=address)
        self.assertIn(address, self.mbpoll(REGISTER, 12, "-c", "2", "127.0.0.1"))
        self.assertIn("Illegal function", self.mbpoll("3", 0, "127.0.0.1"))
        self.assertEqual(self.read(COIL, 0, 4) + self.read(REGISTER, 0, 3), [1] + [0] * 6)

        self.write(REGISTER, 9, 1001, 0x4F4B, 0, gives=value)
        self.assertIn("1001", self.bridge.lines_until("refused: target")[-1])
        self.assertEqual(self.read(REGISTER, 9, 3), [0, 0x4F4B, 0])

    def test_outlasts_faulty_and_forgotten_masters(self) -> None:
        master = self.connect()
        self.assertEqual(self.ask(master, "03 0000 0000"), "83 03")
        self.assertEqual(self.ask(master, "01 0000 ffff"), "81 03")
        self.assertEqual(self.ask(master, "05 0001 1234"), "85 03")
        self.assertEqual(self.ask(master, "10 0002 0002 02 0001"), "90 03")
        self.assertEqual(self.ask(master, "2b 0e 01 00"), "ab 01")

        for _ in range(20):
            self.assertEqual(self.ask(self.connect(), "01 0000 0001"), "01 01 01")
            self.assertEqual(self.ask(master, "01 0000 0001"), "01 01 01")
        stalled = self.connect()
        stalled.sendall(b"\0\1\0")
        self.assertEqual(stalled.recv(1), b"")
        foreign = self.connect()
        foreign.sendall(bytes.fromhex("0001 0007 0006 ff 01 0000 0001"))
        self.assertEqual(foreign.recv(1), b"")
        self.assertEqual(self.ask(master, "01 0000 0001"), "01 01 01")

    def test_drops_a_master_that_trickles(self) -> None:
        master = self.connect()
        for byte in bytes.fromhex("0001 0000 0035 ff 10 0000 0017 2e") + bytes(45):
            master.sendall(bytes([byte]))
            if select.select([master], [], [], 0.2)[0]:
                return
        self.fail("the bridge still waits for the last byte")

    def test_says_why_it_cannot_start_and_ends_in_order(self) -> None:
        for arguments, status, message in [
            (["--listen", str(self.port)], 3, "cannot listen"),
            (["--listen", "65536"], 2, "usage"),
            (["--listen", ":0"], 2, "usage"),
            (["--baud", "9601"], 2, "baud: "),
            (["--baud"], 2, "usage"),
        ]:
            second = Program(self, BRIDGE, *self.arguments, *arguments)
            second.lines_until(message)
            self.assertEqual(second.process.wait(PATIENCE), status)
        self.bridge.process.terminate()
        self.assertEqual(self.bridge.process.wait(PATIENCE), 0)


@unittest.skipIf("PTLINK_RELEASED" in os.environ, "release 1.1.0 has none of these roles")
class Roles(Rig):
    def test_a_stop_is_a_button_and_a_heartbeat_or_marker_is_only_read(self) -> None:
        self.start(TAGS.with_name("roles.csv"), ROLES_MAP)
        self.write(COIL, 2, 1, gives="Illegal data address")
        self.write(REGISTER, 1, 5, gives="Illegal data address")
        self.terminal.say("tap halt")
        comes_to(lambda: self.read(REGISTER, 0), [1])
        comes_to(lambda: self.read(REGISTER, 1) != [0], True)


if __name__ == "__main__":
    unittest.main()

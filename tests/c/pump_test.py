"""The pump examples in both languages."""

import os
import subprocess
import sys
import unittest

import ptlink
from waiting import PATIENCE, comes_to

TANK = os.environ["PTLINK_TANK"]


class Pump(unittest.TestCase):
    def run_until_stopped(self, program: tuple[str, ...], by_signal: bool) -> None:
        with ptlink.Sim(tags=TANK) as sim:
            pump = subprocess.Popen([*program, sim.port, TANK], stdout=subprocess.PIPE)
            self.addCleanup(pump.communicate)
            self.addCleanup(pump.kill)
            assert pump.stdout is not None
            self.assertEqual(pump.stdout.readline(), b"link up\n")

            def shown() -> tuple[float, str]:
                return sim.number("pump"), sim.text("state")

            comes_to(shown, (0, "Ready"))
            sim.press("jog")
            comes_to(shown, (1, "Filling"))
            if by_signal:
                pump.terminate()
            else:
                sim.press("stop")
            self.assertEqual(pump.wait(PATIENCE), 0)
            self.assertEqual(shown(), (0, "Stopped"))

    def run_pump(self, *program: str) -> None:
        self.run_until_stopped(program, by_signal=False)
        self.run_until_stopped(program, by_signal=True)
        failed = subprocess.run([*program, "COM1", "gone.csv"], capture_output=True)
        self.assertEqual(failed.returncode, 1)
        self.assertRegex(failed.stderr, b"^tags: cannot read gone.csv")

    def test_in_c(self) -> None:
        self.run_pump(os.environ["PTLINK_PUMP"])

    def test_in_python(self) -> None:
        self.run_pump(sys.executable, os.environ["PTLINK_PYTHON_PUMP"])


if __name__ == "__main__":
    unittest.main()

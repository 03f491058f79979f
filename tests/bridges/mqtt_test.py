"""The MQTT recipe between a broker of its own and the simulator."""

import os
import re
import signal
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from bridge_rig import TOOL, Program, Terminal
from waiting import PATIENCE, comes_to

BRIDGE = os.environ["PTLINK_MQTT_BRIDGE"]
TAGS = Path(__file__).with_name("tags.csv")
GONE = '{"event":"link","up":false,"cause":"the bridge has gone"}'


def free_port() -> str:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return str(probe.getsockname()[1])


class Recipe(unittest.TestCase):
    def setUp(self) -> None:
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.port = free_port()
        self.address = ["-h", "127.0.0.1", "-p", self.port]
        self.settings = Path(directory.name, "mosquitto.conf")
        self.settings.write_text(
            f"listener {self.port} 127.0.0.1\nallow_anonymous true\nlog_dest stderr\nlog_type all\n"
        )
        self.start_broker()
        self.terminal = Terminal(self, TAGS, Path(directory.name, "port"))

    def start_broker(self) -> None:
        self.broker = Program(self, os.environ["PTLINK_MOSQUITTO"], "-c", self.settings)
        self.broker.lines_until("running")
        self.out = Program(self, "mosquitto_sub", *self.address, "-t", "panel/out")
        self.broker.lines_until("Sending SUBACK")

    def launch(self, tags: Path) -> Program:
        return Program(
            self,
            *(BRIDGE, "--port", self.terminal.port),
            *("--tags", tags, "--hold-time", "60000", "--trace"),
            PATH=f"{TOOL.parent}:{os.environ['PATH']}",
            MQTT_HOST="127.0.0.1",
            MQTT_PORT=self.port,
        )

    def start(self) -> Program:
        bridge = self.launch(TAGS)
        self.broker.lines_until("Sending SUBACK")
        self.expect('{"event":"link","up":true}')
        return bridge

    def expect(self, message: str) -> None:
        """Leaves out an event's origin, reason and time, and the warnings of a loaded machine."""
        (line,) = self.out.lines_until("{")
        if line.startswith('{"event":"warning"'):
            self.expect(message)
        else:
            self.assertEqual(re.sub(r',"(origin|reason|time)":.*}$', "}", line), message)

    def publish(self, request: str) -> None:
        command = ["mosquitto_pub", *self.address, "-t", "panel/in", "-m", request]
        subprocess.run(command, check=True)

    def test_carries_requests_answers_and_events_and_ends_in_order(self) -> None:
        bridge = self.start()
        self.publish('{"set":{"level":23.7},"id":1}')
        self.expect('{"ok":true,"id":1}')
        comes_to(lambda: self.terminal.shown("level"), "23.7")
        self.publish("nonsense")
        self.out.lines_until('"ok":false')

        self.terminal.say("press jog")
        self.expect('{"event":"tag","name":"jog","value":true}')
        bridge.process.terminate()
        self.expect('{"event":"tag","name":"jog","value":false}')
        self.expect(GONE)
        bridge.process.wait(PATIENCE)

    def test_the_broker_tells_of_a_bridge_that_is_killed(self) -> None:
        self.start().signal_all(signal.SIGKILL)
        self.expect(GONE)

    def test_a_press_while_the_broker_is_away_never_arrives(self) -> None:
        bridge = self.start()
        self.broker.signal_all(signal.SIGKILL)
        self.broker.process.wait(PATIENCE)
        self.terminal.say("press jog")
        bridge.lines_until("eST")
        bridge.lines_until("ePT00")  # It is held, so it has been reported.

        # The bridge must not be back before the subscriber is.
        bridge.signal_all(signal.SIGSTOP)
        self.start_broker()
        bridge.signal_all(signal.SIGCONT)
        self.broker.lines_until("Will message specified")
        self.broker.lines_until("Sending CONNACK")
        self.terminal.say("enter target 7")
        self.expect('{"event":"tag","name":"target","value":7}')

    def test_ends_with_the_status_of_serve(self) -> None:
        bridge = self.launch(Path("gone.csv"))
        bridge.lines_until("cannot read gone.csv")
        self.assertEqual(bridge.process.wait(PATIENCE), 2)


if __name__ == "__main__":
    unittest.main()

"""Runs the tool's simulator and other programs beside a test."""

import contextlib
import os
import signal
import subprocess
import threading
import unittest
from pathlib import Path

from waiting import PATIENCE

TOOL = Path(os.environ["PTLINK_TOOL"])


class Program:
    """A process group that ends with the test. Its errors come with its output."""

    def __init__(self, test: unittest.TestCase, *command: str | Path, **variables: str) -> None:
        self.process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env=os.environ | variables,
            start_new_session=True,
        )
        test.addCleanup(self.finish)
        test.addCleanup(self.signal_all, signal.SIGKILL)

    def signal_all(self, number: signal.Signals) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, number)

    def finish(self) -> int:
        """Ends its input, and waits for its exit status."""
        if self.process.stdout is not None and not self.process.stdout.closed:
            self.process.communicate(timeout=PATIENCE)
        return self.process.returncode

    def say(self, *lines: str) -> None:
        print(*lines, sep="\n", file=self.process.stdin, flush=True)

    def lines_until(self, text: str) -> list[str]:
        """Up to and with the next line that holds `text`."""
        assert self.process.stdout is not None
        lines: list[str] = []
        watchdog = threading.Timer(PATIENCE, self.signal_all, [signal.SIGKILL])
        watchdog.start()
        try:
            for line in self.process.stdout:
                lines.append(line.rstrip("\n"))
                if text in line:
                    return lines
        finally:
            watchdog.cancel()
        raise AssertionError(f"no {text!r} in {lines}")


class Terminal(Program):
    """`ptlink sim`. What it is told is what its operator does."""

    def __init__(self, test: unittest.TestCase, tags: Path, link: Path, *options: str) -> None:
        super().__init__(test, TOOL, "--tags", tags, "sim", "--pty", link, *options)
        self.port = self.lines_until(str(link))[-1]

    def shown(self, tag: str) -> str:
        """The value and its unit."""
        self.say(f"show {tag}")
        return " ".join(self.lines_until(tag)[-1].split()[1:])

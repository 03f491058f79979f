"""What the tests in Python share."""

import time
from collections.abc import Callable
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
PATIENCE = 60  # Seconds.


def comes_to(probe: Callable[[], object], expected: object) -> None:
    """Waits for another thread or process to make `probe` give `expected`."""
    deadline = time.monotonic() + PATIENCE
    while (found := probe()) != expected:
        if time.monotonic() > deadline:
            raise AssertionError(f"still {found!r}, not {expected!r}")
        time.sleep(0.01)

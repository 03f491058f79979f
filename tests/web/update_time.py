"""Measures how long a change in the terminal takes to be drawn."""

import random
import statistics
import time

from browser import chromium
from simulator import await_value, simulator

CHANGES = 200

# Notes when the first frame that shows each value is drawn.
WATCH = """
window.drawn = {};
const value = document.querySelector('[data-tag="percent"] .value');
new MutationObserver(() => {
  const text = value.textContent;
  requestAnimationFrame(() => setTimeout(() => { drawn[text] = Date.now(); }));
}).observe(value, {childList: true});
"""


def main() -> None:
    times: list[float] = []
    with chromium() as page, simulator() as sim:
        page.open(sim.url)
        page.script(WATCH)
        for number in range(1, CHANGES + 1):
            drawn = f"drawn[{number}]"
            start_ms = time.time() * 1000
            sim.type(f"enter percent {number}")
            # Keeps out of the browser's way, and out of step with the server.
            time.sleep(random.uniform(0.1, 0.15))
            await_value(lambda: page.script(f"return {drawn} > 0"), True)
            times.append(float(str(page.script(f"return {drawn}"))) - start_ms)
    print(
        f"{CHANGES} changes: median {statistics.median(times):.0f} ms, "
        f"95% within {statistics.quantiles(times, n=20)[-1]:.0f} ms, "
        f"slowest {max(times):.0f} ms"
    )


if __name__ == "__main__":
    main()

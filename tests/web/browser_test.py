"""Operates the simulator's page as a person would."""

import tempfile
import unittest
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from selenium.webdriver.common.keys import Keys

from browser import Page, chromium
from simulator import TOOL, await_value, running, simulator, tank_panel

PHONE_WIDTH = 360
RENEWALS_IN_3_S = 12
MARKUP = "<img><b>&amp;</b>"


def tag(name: str, part: str = "") -> str:
    return f'[data-tag="{name}"] {part}'.strip()


class BrowserTest(unittest.TestCase):
    page: Page

    @classmethod
    def setUpClass(cls) -> None:
        stack = ExitStack()
        cls.addClassCleanup(stack.close)
        cls.page = stack.enter_context(chromium())

    def tearDown(self) -> None:
        self.page.driver.get("about:blank")

    def flip(self, switch: str, position: str) -> None:
        self.page.find(switch).click()
        self.page.await_count(f'{switch}[aria-checked="{position}"]', 1)

    def press_until(self, name: str, done: Callable[[], bool]) -> None:
        """Leaves the button down. On a machine that stalls, Hmi rightly
        lets go or ignores a press, so this presses again if need be."""
        looks = 0

        def look() -> bool:
            nonlocal looks
            if looks % 20 == 0:
                self.page.mouse("mouseReleased", tag(name))
                self.page.mouse("mousePressed", tag(name))
            looks += 1
            return done()

        await_value(look, True)

    def test_the_tank_fills_and_raises_its_alarm(self) -> None:
        page = self.page
        with tank_panel() as (sim, host):
            page.open(sim.url)
            page.await_text(tag("temperature", ".line"), "23.7 °C")
            page.await_text(tag("state", ".value"), "Stopped")
            page.await_count(tag("ready") + ".on", 1)
            page.await_text(tag("target", "input"), "800")
            self.assertEqual(page.text("#mode"), "run")

            page.type(tag("target", "input"), "60" + Keys.ENTER)
            page.await_text(tag("left", ".value"), "60.0")
            self.press_until("start", lambda: page.text(tag("level", ".value")) == "60.0")
            page.mouse("mouseReleased", tag("start"))

            page.type(tag("alarm_level", "input"), "50")
            page.find(tag("alarm_level", "button")).click()
            page.await_text(tag("message", ".value"), "The level is too high")
            page.await_text("#screen", "9")
            page.await_text("#buzzer", "short")

            # Hmi puts back an entry that is out of range.
            page.type(tag("target", "input"), "5000" + Keys.ENTER)
            self.assertTrue(any("5000" in line for line in host))
            page.await_text(tag("target", "input"), "60")

    def test_hmi_lets_go_when_the_cable_is_pulled(self) -> None:
        page = self.page
        pump = tag("pump", ".value")
        with tank_panel() as (sim, host):
            page.open(sim.url)
            self.press_until("jog", lambda: page.text(pump) == "on")
            # The mouse stays down throughout.
            page.find("#cable").send_keys(Keys.SPACE)
            page.await_part("#frames", "lost")
            self.assertTrue(any("link down" in line for line in host))
            page.find("#cable").send_keys(Keys.SPACE)
            page.await_text(pump, "off")
            page.mouse("mouseReleased", tag("jog"))

    def test_hmi_heals_a_wiped_terminal(self) -> None:
        page = self.page
        with tank_panel() as (sim, _):
            page.open(sim.url)
            page.await_text(tag("temperature", ".value"), "23.7")
            self.flip("#cable", "true")
            self.flip("#battery", "true")
            page.find("#power").click()
            page.await_text(tag("temperature", ".value"), "0.0")

            self.flip("#cable", "false")
            page.await_text(tag("temperature", ".value"), "23.7")
            page.await_text(tag("target", "input"), "800")
            page.await_text(tag("state", ".value"), "Stopped")

            self.flip("#noise", "true")
            page.await_part("#frames", "damaged")
            self.flip("#menu", "true")
            self.assertEqual(page.text("#mode"), "menu")

    def test_mouse_keys_and_fingers_hold_a_button(self) -> None:
        page = self.page
        with simulator() as sim:
            page.open(sim.url, PHONE_WIDTH)
            self.assertEqual(
                page.script("return document.documentElement.scrollWidth"), PHONE_WIDTH
            )

            page.mouse("mousePressed", tag("jog"))
            sim.await_tag("jog", "on")
            page.mouse("mouseReleased", tag("target"))
            sim.await_tag("jog", "off")
            page.await_part("#frames", "touch notification")

            for key in (" ", "Enter"):
                page.key("keyDown", key)
                sim.await_tag("jog", "on")
                page.key("keyUp", key)
                sim.await_tag("jog", "off")

            page.key("keyDown", " ")
            sim.await_tag("jog", "on")
            self.flip("#noise", "true")
            self.assertEqual(page.count(tag("jog") + ":focus"), 1)
            page.find(tag("jog")).send_keys(Keys.TAB)
            sim.await_tag("jog", "off")
            self.assertEqual(page.count(tag("drain") + ":focus"), 1)

            page.fingers("touchStart", tag("drain"))
            sim.await_tag("drain", "on")
            page.fingers("touchEnd")
            sim.await_tag("drain", "off")

    def test_a_hold_is_kept_up_until_the_page_goes(self) -> None:
        page = self.page
        with simulator() as sim:
            page.open(sim.url)

            def outlasts_the_lease() -> bool:
                """A machine that stalls for a whole lease gets another try."""
                page.mouse("mouseReleased", tag("jog"))
                page.script("performance.clearResourceTimings()")
                page.mouse("mousePressed", tag("jog"))
                await_value(
                    lambda: page.script(
                        "return performance.getEntriesByType('resource').length"
                        "    > arguments[0]",
                        RENEWALS_IN_3_S,
                    ),
                    True,
                )
                return sim.value("jog") == "on"

            await_value(outlasts_the_lease, True)
            page.driver.get("about:blank")
            sim.await_tag("jog", "off")
            page.mouse("mouseReleased", "body")

    def test_a_refusal_and_a_lost_simulator_are_shown(self) -> None:
        page = self.page
        with simulator() as sim:
            page.open(sim.url)
            page.type(tag("target", "input"), "lots" + Keys.ENTER)
            page.await_part("#refusal", "'lots'")
            page.find(tag("target", "input")).send_keys(Keys.ESCAPE)
            page.await_text(tag("target", "input"), "0")
        page.await_part("#offline", "No connection")
        self.assertEqual(page.count("main[inert]"), 1)

    def test_a_stop_is_a_button(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            tags = Path(folder, "tags.csv")
            tags.write_text("name,area,address,bit,role\nhalt,word,10,1,stop\n")
            with simulator(tags=tags) as sim:
                self.page.open(sim.url)
                self.page.mouse("mousePressed", tag("halt"))
                sim.await_tag("halt", "on")
                self.page.mouse("mouseReleased", tag("halt"))
                sim.await_tag("halt", "off")

    def test_markup_stays_text(self) -> None:
        page = self.page
        with tempfile.TemporaryDirectory() as folder:
            tags = Path(folder, "<b>.csv")
            tags.write_text(
                "name,area,address,role,unit\n"
                f"{MARKUP},string,0,display,{MARKUP}\n"
                f"note,string,1,input,{MARKUP}\n"
                "manual,bit,0,input,\n"
            )
            with simulator(tags=tags) as sim:
                page.open(sim.url)
                with running(TOOL, "--port", sim.port, "write", "string", "0", MARKUP):
                    page.await_text("#texts .value", MARKUP)
                    page.await_part("#frames", f'string 0 = "{MARKUP}"')
                page.type(tag("note", "input"), MARKUP + Keys.ENTER)
                sim.await_tag("note", MARKUP)
                self.flip(tag("manual"), "true")
                self.assertEqual(page.text("#title"), "<b>.csv")
                self.assertEqual(page.text("#texts .name"), MARKUP)
                self.assertEqual(page.text("#texts .unit"), MARKUP)
                self.assertEqual(page.count("img, b"), 0)


if __name__ == "__main__":
    unittest.main()

"""The simulator's page in headless Chromium."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from selenium.webdriver.chrome.options import Options
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.chrome.webdriver import WebDriver
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement

from simulator import await_value

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find_program(name: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise FileNotFoundError(f"{name} is not on the PATH")
    return path


class Page:
    """Takes CSS selectors. Input goes in as a real device's would."""

    def __init__(self, driver: WebDriver) -> None:
        self.driver = driver

    def open(self, url: str, width: int = 1100, height: int = 800) -> None:
        self.devtools(
            "Emulation.setDeviceMetricsOverride",
            width=width,
            height=height,
            deviceScaleFactor=1,
            mobile=width < 500,
        )
        self.driver.get(url)
        self.await_count("main:not([inert])", 1)

    def devtools(self, command: str, **parameters: object) -> None:
        self.driver.execute_cdp_cmd(command, parameters)

    def script(self, source: str, *arguments: object) -> object:
        return self.driver.execute_script(source, *arguments)  # type: ignore[no-untyped-call]

    def find(self, selector: str) -> WebElement:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def count(self, selector: str) -> int:
        return len(self.driver.find_elements(By.CSS_SELECTOR, selector))

    def text(self, selector: str) -> str:
        """The content of an element, or the value of a field."""
        return str(
            self.script(
                "const element = document.querySelector(arguments[0]);"
                "return element.matches('input') ? element.value"
                "                                : element.textContent",
                selector,
            )
        )

    def await_count(self, selector: str, wanted: int) -> None:
        await_value(lambda: self.count(selector), wanted)

    def await_text(self, selector: str, wanted: str) -> None:
        await_value(lambda: self.text(selector), wanted)

    def await_part(self, selector: str, part: str) -> None:
        await_value(lambda: part in self.text(selector), True)

    def centre(self, selector: str) -> object:
        return self.script(
            "const element = document.querySelector(arguments[0]);"
            "element.scrollIntoView({block: 'nearest'});"
            "const {x, y, width, height} = element.getBoundingClientRect();"
            "return {x: x + width / 2, y: y + height / 2}",
            selector,
        )

    def mouse(self, event: str, selector: str) -> None:
        """`event` is mousePressed or mouseReleased."""
        place = self.centre(selector)
        assert isinstance(place, dict)
        self.devtools("Input.dispatchMouseEvent", type=event, button="left", clickCount=1, **place)

    def fingers(self, event: str, *selectors: str) -> None:
        """`event` is touchStart or touchEnd."""
        self.devtools(
            "Input.dispatchTouchEvent",
            type=event,
            touchPoints=[self.centre(one) for one in selectors],
        )

    def key(self, event: str, key: str) -> None:
        """`event` is keyDown or keyUp."""
        self.devtools("Input.dispatchKeyEvent", type=event, key=key)

    def type(self, selector: str, keys: str) -> None:
        """Replaces what a field holds."""
        self.script("arguments[0].focus(); arguments[0].select()", self.find(selector))
        self.find(selector).send_keys(keys)


@contextmanager
def chromium() -> Iterator[Page]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        options = Options()
        options.binary_location = find_program("chromium")
        options.arguments.extend([*FLAGS, f"--user-data-dir={profile}"])
        if os.geteuid() == 0:
            options.arguments.append("--no-sandbox")
        service = Service(find_program("chromedriver"))
        with WebDriver(service=service, options=options) as driver:
            yield Page(driver)

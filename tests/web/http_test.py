"""What the page's server takes and refuses, and the demo that starts it."""

import json
import re
import socket
import unittest
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPResponse
from urllib.parse import urlsplit

from simulator import PATIENCE, ROOT, TANK, TOOL, await_value, running, simulator


@contextmanager
def request(url: str, path: str, body: str | None = None, **headers: str) -> Iterator[HTTPResponse]:
    """With a body, it is a POST."""
    place = urlsplit(url).netloc
    with closing(HTTPConnection(place, timeout=PATIENCE)) as connection:
        connection.request(
            "GET" if body is None else "POST",
            path,
            body,
            {key.replace("_", "-"): value for key, value in headers.items()},
        )
        with connection.getresponse() as response:
            yield response


class HttpTest(unittest.TestCase):
    def setUp(self) -> None:
        self.stack = ExitStack()
        self.addCleanup(self.stack.close)
        self.sim = self.stack.enter_context(simulator())
        self.place = urlsplit(self.sim.url)

    def status(self, path: str, body: str | None = None, **headers: str) -> int:
        with request(self.sim.url, path, body, **headers) as response:
            return response.status

    def connect(self) -> socket.socket:
        return self.stack.enter_context(
            socket.create_connection((self.place.hostname, self.place.port or 0), PATIENCE)
        )

    def test_only_its_own_names_and_origin_are_taken(self) -> None:
        own = self.place.netloc
        self.assertEqual(self.place.hostname, "127.0.0.1")
        for host in (own, "localhost:8080", "[::1]:1", "LOCALHOST"):
            self.assertEqual(self.status("/", Host=host), 200, host)
        for host in ("", "other.test", "localhost.other.test:80", "192.0.2.1"):
            self.assertEqual(self.status("/", Host=host), 403, host)
        for origin in (
            "null",
            "http://other.test",
            "http://127.0.0.1:1",
            f"http://{own}.other.test",
        ):
            for path in ("/action", "/follow"):
                self.assertEqual(self.status(path, "press jog", Origin=origin), 403, origin)
        self.assertEqual(self.sim.value("jog"), "off")
        self.assertEqual(self.status("/action", "press jog", Origin=f"http://{own}"), 204)
        self.assertEqual(self.sim.value("jog"), "on")

    def test_a_refused_body_is_not_the_next_request(self) -> None:
        start = "POST /action HTTP/1.1\r\nHost: localhost\r\nContent-Length: "
        body = f"{start}9\r\n\r\npress jog"
        client = self.connect()
        client.sendall(f"{start}{len(body)}\r\nOrigin: null\r\n\r\n".encode())
        self.assertIn(b" 403 ", client.recv(100))
        with suppress(ConnectionError):
            client.sendall(body.encode())
            while client.recv(1000):
                pass
        self.assertEqual(self.sim.value("jog"), "off")

    def test_bodies_and_answers_are_bounded(self) -> None:
        self.assertEqual(self.status("/action", "#" * 1024), 204)
        self.assertEqual(self.status("/action", "#" * 1025), 413)
        self.assertEqual(self.status("/action", "", Content_Encoding="gzip"), 411)
        self.assertEqual(self.status("/action", "", Transfer_Encoding="chunked"), 411)
        self.assertEqual(self.status("/", Range="bytes=0-,0-,99999-"), 200)

    def test_endless_headers_are_cut_off(self) -> None:
        client = self.connect()
        client.sendall(b"GET / HTTP/1.1\r\n")
        with self.assertRaises(ConnectionError):
            for _ in range(1000):
                client.sendall((b"A: " + b"a" * 100 + b"\r\n") * 500)
        self.assertEqual(self.status("/"), 200)

    def test_bad_actions_are_explained(self) -> None:
        for line, cause in (
            ("quit", "unknown action"),
            ("hold a jgo", "no tag 'jgo'"),
            ("noise loud", "'loud'"),
        ):
            with request(self.sim.url, "/action", line) as response:
                self.assertEqual(response.status, 400)
                self.assertIn(cause, response.read().decode())

    def test_a_hold_that_nobody_keeps_up_ends(self) -> None:
        self.assertEqual(self.status("/action", "hold a jog"), 204)
        self.sim.await_tag("jog", "off")

    def test_a_hold_ends_with_its_page(self) -> None:
        def renew_and_look() -> str:
            self.assertEqual(self.status("/action", "keep a"), 204)
            return self.sim.value("jog")

        with request(self.sim.url, "/follow", "a"):
            self.assertEqual(self.status("/action", "hold a jog"), 204)
        await_value(renew_and_look, "off")

    def test_pages_are_limited_and_leave_room_for_actions(self) -> None:
        with ExitStack() as pages:
            for number in range(8):
                page = pages.enter_context(request(self.sim.url, "/follow", str(number)))
                self.assertIn("layout", json.loads(page.readline()))
            self.assertEqual(self.status("/follow", "ninth"), 503)
            self.assertEqual(self.status("/action", "tap start"), 204)
        await_value(lambda: self.status("/follow", "ninth"), 200)


class DemoTest(unittest.TestCase):
    def test_it_serves_the_tank_until_it_is_stopped(self) -> None:
        script = ROOT / "scripts" / "demo.sh"
        with running("bash", script, "--web", TOOL, TANK) as demo:
            assert demo.stdout
            matches = (re.search(r"http://\S+", line) for line in demo.stdout)
            url = next(filter(None, matches)).group()
            with request(url, "/follow", "page") as page:
                await_value(lambda: b'"Stopped"' in page.readline(), True)
        with self.assertRaises(ConnectionRefusedError), request(url, "/"):
            pass


if __name__ == "__main__":
    unittest.main()

"""ptlink for Python 3.10 and later. Copy this file beside your program.

It loads the shared library that PTLINK_LIBRARY names, or else the installed one.
<ptlink/ptlink.h> documents the calls. Any thread may make any of them.
"""

from __future__ import annotations

import ctypes
import enum
import os
import sys
import weakref
from collections.abc import Sequence
from ctypes import byref, c_double, c_int, c_int64, c_size_t, c_uint8, c_uint16
from dataclasses import dataclass, field
from typing import TypeAlias, TypeVar

Value: TypeAlias = bool | float | str
Option: TypeAlias = str | int | os.PathLike[str]

_Self = TypeVar("_Self", bound="_Device")
_Integer: TypeAlias = type[c_int] | type[c_int64] | type[c_uint8] | type[c_uint16]

_TEXT_SIZE = 512
_TEXT_STATS = ("link", "link_error")
_NUMBER_STATS = """
    answer_time_ms hold_time_ms frames_sent frames_received bytes_sent bytes_received retries
    timeouts fences damaged_frames lost_events reconnects foreign_replies telnet_commands
    unknown_commands
""".split()
_FILE_NAMES = {"win32": "ptlink_c.dll", "darwin": "libptlink_c.1.dylib"}
_library = ctypes.CDLL(
    os.environ.get("PTLINK_LIBRARY") or _FILE_NAMES.get(sys.platform, "libptlink_c.so.1")
)
_library.ptlink_last_error.restype = ctypes.c_char_p


class Status(enum.IntEnum):
    OK = 0
    REFUSED = 1
    BAD_INPUT = 2
    NO_LINK = 3
    OUTCOME_UNKNOWN = 4
    NO_VALUE = 5
    SHORT_BUFFER = 6
    CLOSED = 7
    INTERNAL = 8


class Kind(enum.IntEnum):
    TAG = 1
    REJECTED = 2
    SCREEN = 3
    LINK = 4
    FAULT = 5
    LOST = 6
    LATE = 7
    RESTORED = 8
    RECOVERED = 9
    WARNING = 10


class Error(Exception):
    """A failed call. `status` is a Status, unless the library is newer."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Change:
    """What an Hmi reports unasked. `kind` is a Kind, unless the library is newer.

    Only the first four fields are compared and printed. `time` counts like time.time().
    """

    kind: int
    name: str
    value: Value | None
    cause: str
    time: float = field(default=0.0, compare=False, repr=False)
    origin: str = field(default="", compare=False, repr=False)
    reason: str = field(default="", compare=False, repr=False)
    inputs: tuple[str, ...] = field(default=(), compare=False, repr=False)


def _checked(number: int, item: _Integer) -> int:
    """ctypes would silently drop the bits that do not fit."""
    if item(number).value != number:
        raise Error(Status.BAD_INPUT, f"{number} is out of range")
    return number


def _text(text: str) -> bytes:
    if "\0" in text:
        raise Error(Status.BAD_INPUT, f"{text!r} holds a NUL")
    return text.encode(errors="surrogateescape")


def _int(number: int) -> c_int:
    return c_int(_checked(number, c_int))


def _call(function: str, *arguments: object) -> None:
    status = getattr(_library, f"ptlink_{function}")(*arguments)
    if status != Status.OK:
        raise Error(status, _library.ptlink_last_error().decode(errors="replace"))


def _get_int(function: str, *arguments: object) -> int:
    result = c_int()
    _call(function, *arguments, byref(result))
    return result.value


def _get_count(function: str, *arguments: object) -> int:
    result = c_size_t()
    _call(function, *arguments, byref(result))
    return result.value


def _get_number(function: str, *arguments: object) -> float:
    result = c_double()
    _call(function, *arguments, byref(result))
    return result.value


def _get_text(function: str, *arguments: object, size: int = _TEXT_SIZE) -> str:
    buffer = ctypes.create_string_buffer(size)
    try:
        _call(function, *arguments, buffer, c_size_t(size))
    except Error as error:
        if error.status != Status.SHORT_BUFFER:
            raise
        return _get_text(function, *arguments, size=size * 2)
    return buffer.value.decode(errors="surrogateescape")


def _get_value(prefix: str, tag_type: str, *arguments: object) -> Value | None:
    try:
        if tag_type == "text":
            return _get_text(f"{prefix}_text", *arguments)
        number = _get_number(f"{prefix}_number", *arguments)
    except Error as error:
        if error.status != Status.NO_VALUE:
            raise
        return None
    return bool(number) if tag_type == "bit" else number


def _put_value(prefix: str, handle: _Handle, tag: str, value: Value) -> None:
    if isinstance(value, str):
        _call(f"{prefix}_text", handle, _text(tag), _text(value))
    else:
        _call(f"{prefix}_number", handle, _text(tag), c_double(value))


class _Handle:
    """Is freed with its last reference, and so never during a call."""

    def __init__(self, kind: str) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        self.output = byref(self._as_parameter_)
        self._free = getattr(_library, f"ptlink_{kind}_free")

    def __del__(self) -> None:
        self._free(self._as_parameter_)


class _Device:
    """Options have the tool's names, with _ for -: control_area=100."""

    def __init__(self, kind: str, options: dict[str, Option]) -> None:
        settings = _Handle("options")
        _call("options_new", settings.output)
        for name, value in options.items():
            if value is None:
                raise TypeError(f"{name} is None")
            _call("options_set", settings, _text(name.replace("_", "-")), _text(str(value)))
        self._handle = _Handle(kind)
        _call(f"{kind}_new", settings, self._handle.output)
        self._close = weakref.finalize(self, self._release_port, kind, self._handle)

    @staticmethod
    def _release_port(kind: str, handle: _Handle) -> None:
        if kind == "sim":
            _call("sim_act", handle, b"hang-up")
        else:
            _call(f"{kind}_close", handle)

    def close(self) -> None:
        """Releases the port. So does the end of a `with`, or of the program."""
        self._close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Hmi(_Device):
    """Runs a whole panel from its tags. Needs `port`, and `tags` or `tag_text`."""

    def __init__(self, **options: Option) -> None:
        super().__init__("hmi", options)
        count = _get_count("hmi_tag_count", self._handle)
        self.types = {
            self._field(index, "name"): self._field(index, "type") for index in range(count)
        }

    def _field(self, index: int, column: str) -> str:
        return _get_text("hmi_tag_field", self._handle, c_size_t(index), _text(column))

    def set(self, tag: str, value: Value) -> None:
        _put_value("hmi_set", self._handle, tag, value)

    def get(self, tag: str) -> Value | None:
        """None until the tag is set or read."""
        return _get_value("hmi_get", self.types.get(tag, ""), self._handle, _text(tag))

    def held(self, button: str) -> bool:
        return bool(_get_int("hmi_held", self._handle, _text(button)))

    def pressed(self, change: Change | None, button: str) -> bool:
        """Whether `change` is a press of `button`."""
        self.held(button)  # Fails for a mistyped name.
        return change == Change(Kind.TAG, button, True, "")

    def online(self) -> bool:
        return bool(_get_int("hmi_online", self._handle))

    def stats(self) -> dict[str, Value | None]:
        """The health of the link, as `ptlink serve` gives it."""
        types = dict.fromkeys(_TEXT_STATS, "text") | dict.fromkeys(_NUMBER_STATS, "number")
        return {
            name: _get_value("hmi_stat", stat_type, self._handle, _text(name))
            for name, stat_type in types.items()
        }

    def set_screen(self, screen: int) -> None:
        _call("hmi_set_screen", self._handle, _int(screen))

    def screen(self) -> int:
        return _get_int("hmi_get_screen", self._handle)

    def set_buzzer(self, sound: str) -> None:
        _call("hmi_set_buzzer", self._handle, _text(sound))

    def sync(self, timeout_ms: int) -> None:
        _call("hmi_sync", self._handle, _int(timeout_ms))

    def next_change(self, timeout_ms: int) -> Change | None:
        """Ctrl-C takes effect only once the wait is over, so keep it short."""
        change = _Handle("change")
        _call("hmi_next_change", self._handle, _int(timeout_ms), change.output)
        return self._read_change(change) if change._as_parameter_ else None

    def _read_change(self, change: _Handle) -> Change:
        kind = _get_int("change_kind", change)
        name = _get_text("change_name", change)
        tag_type = "bit" if kind == Kind.LINK else self.types.get(name, "")
        time_ms = c_int64()
        _call("change_time", change, byref(time_ms))
        inputs = range(_get_count("change_input_count", change))
        return Change(
            kind,
            name,
            value=_get_value("change", tag_type, change),
            cause=_get_text("change_cause", change),
            time=time_ms.value / 1000,
            origin=_get_text("change_origin", change),
            reason=_get_text("change_reason", change),
            inputs=tuple(_get_text("change_input", change, c_size_t(index)) for index in inputs),
        )


class Client(_Device):
    """Reads and writes plain addresses. Needs `port`."""

    def __init__(self, **options: Option) -> None:
        super().__init__("client", options)

    def _read(self, area: str, item: _Integer, first: int, count: int) -> list[int]:
        items = (item * _checked(count, c_uint16))()
        _call(f"client_read_{area}", self._handle, _int(first), items, c_size_t(count))
        return list(items)

    def _write(self, area: str, item: _Integer, first: int, values: Sequence[int]) -> None:
        items = (item * len(values))(*(_checked(value, item) for value in values))
        _call(f"client_write_{area}", self._handle, _int(first), items, c_size_t(len(items)))

    def ping(self) -> None:
        _call("client_ping", self._handle)

    def read_words(self, first: int, count: int) -> list[int]:
        return self._read("words", c_uint16, first, count)

    def write_words(self, first: int, words: Sequence[int]) -> None:
        self._write("words", c_uint16, first, words)

    def read_numerals(self, first: int, count: int) -> list[int]:
        return self._read("numerals", c_int64, first, count)

    def write_numerals(self, first: int, numerals: Sequence[int]) -> None:
        self._write("numerals", c_int64, first, numerals)

    def read_bits(self, first: int, count: int) -> list[bool]:
        return [bool(bit) for bit in self._read("bits", c_uint8, first, count)]

    def write_bits(self, first: int, bits: Sequence[bool]) -> None:
        self._write("bits", c_uint8, first, bits)

    def read_string(self, entry: int) -> str:
        return _get_text("client_read_string", self._handle, _int(entry))

    def write_string(self, entry: int, text: str) -> None:
        _call("client_write_string", self._handle, _int(entry), _text(text))


class Sim(_Device):
    """A simulated terminal for your tests. Give its `port` to the others."""

    def __init__(self, **options: Option) -> None:
        super().__init__("sim", options)
        self.port = _get_text("sim_port", self._handle)

    def press(self, button: str) -> None:
        _call("sim_press", self._handle, _text(button))

    def release(self, button: str) -> None:
        _call("sim_release", self._handle, _text(button))

    def enter(self, tag: str, value: Value) -> None:
        _put_value("sim_enter", self._handle, tag, value)

    def enter_screen(self, screen: int) -> None:
        _call("sim_enter_screen", self._handle, _int(screen))

    def number(self, tag: str) -> float:
        return _get_number("sim_get_number", self._handle, _text(tag))

    def text(self, tag: str) -> str:
        return _get_text("sim_get_text", self._handle, _text(tag))

    def screen(self) -> int:
        return _get_int("sim_get_screen", self._handle)

    def buzzer(self) -> str:
        return _get_text("sim_get_buzzer", self._handle)

    def act(self, action: str) -> None:
        _call("sim_act", self._handle, _text(action))

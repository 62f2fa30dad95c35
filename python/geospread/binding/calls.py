"""Carries failures across C in both directions."""
from __future__ import annotations

import signal
import threading
from contextlib import contextmanager
from ctypes import byref
from typing import Any, Callable, Iterator, Optional

from . import structs

# Takes the fraction done. To cancel, it returns False or raises.
Progress = Callable[[float], Optional[bool]]


class Cancelled(Exception):
    """The progress callback returned False."""


class Refused(ValueError):
    """The data or an option is wrong. If `point` is an index, the message gives only the cause."""

    def __init__(self, message: str, point: int | None = None) -> None:
        super().__init__(message)
        self.point = point


class Call:
    """One call of the library. ctypes would print a callback's exception and go on: this raises it afterwards."""

    def __init__(self) -> None:
        self.raised: BaseException | None = None

    def guarded(self, function: Callable[..., Any]) -> Callable[..., int]:
        """The result returns 0, which stops the library, from the first exception on."""
        def callback(*arguments: Any) -> int:
            try:
                return int(self.raised is None and bool(function(*arguments)) and self.raised is None)
            except BaseException as error:
                self.raised = self.raised or error
                return 0

        return callback

    def progress(self, listener: Progress | None) -> Any:
        """Needed without a listener too: Python handles Ctrl-C only while it runs some Python."""
        return structs.ProgressFn(self.guarded(lambda done, _: listener is None or listener(done) is not False))

    @contextmanager
    def guarding_signals(self) -> Iterator[None]:
        """A signal's handler runs on entry to the next callback, before any `try` there has begun."""
        handlers: dict[int, Any] = {}
        if threading.current_thread() is threading.main_thread():
            handlers = {number: handler for number in signal.valid_signals()
                        if callable(handler := signal.getsignal(number))}
        guards = {number: self.guarded(handler) for number, handler in handlers.items()}
        try:
            for number, guard in guards.items():
                signal.signal(number, guard)
            yield
        finally:
            for number, handler in handlers.items():
                if signal.getsignal(number) is guards[number]:
                    signal.signal(number, handler)

    def run(self, function: Any, *arguments: Any) -> None:
        """`function` takes a spread_error after `arguments`."""
        error = structs.Error()
        with self.guarding_signals():
            status = function(*arguments, byref(error))
        if self.raised is not None:
            raise self.raised
        message = error.message.decode(errors="replace")
        if status == structs.INVALID:
            raise Refused(message, None if error.point == structs.NO_POINT else error.point)
        if status != structs.OK:
            raise {structs.CANCELLED: Cancelled, structs.OUT_OF_MEMORY: MemoryError}.get(status, RuntimeError)(message)

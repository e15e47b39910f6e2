"""The JVM that simulates the episodes. opal's class ``Wire`` describes the bytes."""

import contextlib
import json
import struct
import subprocess
import weakref
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_HEAD = struct.Struct("<ii")
_QUIT = struct.pack("<i", -1)


class OpalError(RuntimeError):
    """opal refused a scenario or a request, or has ended."""


def _stop(child: "subprocess.Popen[bytes]") -> None:
    # Closing its input is not enough, as forks of this process may hold that open.
    with contextlib.suppress(subprocess.TimeoutExpired, OSError):
        child.communicate(_QUIT, timeout=2)
    child.kill()
    child.wait()


class Process:
    """A running ``opal episodes``, whose warnings go to this process's stderr."""

    def __init__(self, command: Sequence[str]) -> None:
        try:
            # In a session of its own, it outlives a Ctrl-C that only interrupts Python.
            child = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
            )
        except OSError as error:
            raise OpalError(
                f"cannot start {command[0]}: {error.strerror}; put opal on the PATH, or give its"
                " launcher's path as opal= or in the variable OPAL"
            ) from error
        assert child.stdin is not None
        assert child.stdout is not None
        self._child, self._input, self._output = child, child.stdin, child.stdout
        self.pid = child.pid
        self.close = weakref.finalize(self, _stop, child)
        self.ready = True
        """False once an exchange was cut short, after which replies would not match requests."""

    def ask(self, request: bytes) -> tuple[NDArray[np.float64], dict[str, Any]]:
        """Sends a request, and returns the reply's numbers and fields."""
        if not self.ready:
            raise OpalError("an earlier call was cut short; call reset")
        self.ready = False
        try:
            self._input.write(request)
            self._input.flush()
            numbers, text = _HEAD.unpack(self._output.read(_HEAD.size))
        except (OSError, struct.error):
            raise self._ended() from None
        body = bytearray(self._output.read(numbers + text))
        if len(body) < numbers + text:
            raise self._ended()
        self.ready = True
        fields = json.loads(body[numbers:]) if text else {}
        if "error" in fields:
            raise OpalError(fields["error"])
        return np.frombuffer(body, "<f8", numbers // 8), fields

    def _ended(self) -> OpalError:
        self.close()
        return OpalError(f"opal ended with status {self._child.returncode}; see its stderr")

"""Standard output and standard error that cannot end a command with a traceback."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

# The reader, such as `head`, has seen enough. Windows reports that as an invalid argument.
_READER_LEFT = {errno.EPIPE, errno.EINVAL} if os.name == "nt" else {errno.EPIPE, errno.ECONNRESET}


class GuardedStream:
    """Drops everything after its first failure, so that the command finishes its work and keeps its own status."""

    def __init__(self, stream: TextIO | None, name: str) -> None:
        self._stream = stream or io.StringIO()  # Python gives None for a stream that was closed from the start.
        self._name = name
        self.lost_output = False

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._guard():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._guard():
            self._stream.flush()

    @contextmanager
    def _guard(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())  # Python flushes what is left once more as it exits.
            if error.errno not in _READER_LEFT:
                self.lost_output = True
                print(f"cannot write {self._name}: {error.strerror}; make room, or send it elsewhere", file=sys.stderr)


@contextmanager
def guarded_streams() -> Iterator[GuardedStream]:
    """Gives standard output, whose `lost_output` is final once the block ends."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # A legacy Windows console cannot print every name.
        sys.stdout.reconfigure(errors="backslashreplace")
    output = GuardedStream(sys.stdout, "standard output")
    errors = GuardedStream(sys.stderr, "standard error")
    with redirect_stdout(output), redirect_stderr(errors):
        try:
            yield output
        finally:
            output.flush()
            errors.flush()

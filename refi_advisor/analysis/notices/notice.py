"""One thing that the officer is told."""

import re
from collections.abc import Iterator
from typing import Literal

from refi_advisor.model.package import Record

Level = Literal["warning", "assumption", "not_checked"]
_INSTRUCTION = re.compile(r"(?<=[.?]) Enter (?!.*[.?] Enter ).*$")


class Notice(Record):
    """What the officer should do about it comes last, and begins with "Enter"."""

    level: Level
    kind: str
    text: str

    def without_instruction(self) -> str:
        """The text for a client to read."""
        return _INSTRUCTION.sub("", self.text)


Notices = Iterator[Notice]


def warning(kind: str, text: str) -> Notice:
    return Notice(level="warning", kind=kind, text=text)


def assumption(kind: str, text: str) -> Notice:
    return Notice(level="assumption", kind=kind, text=text)


def not_checked(kind: str, text: str) -> Notice:
    return Notice(level="not_checked", kind=kind, text=text)

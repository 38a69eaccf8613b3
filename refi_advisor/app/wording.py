"""Text for the page. Nearly every Streamlit element reads Markdown, so users' text and money pass through `plain`."""

import datetime
import json
import re
from typing import Any

# A comma means nothing in Markdown, and a screen reader would speak its backslash in a label.
_PUNCTUATION = re.compile(r"(?!,)[!-/:-@\[-`{-~]")
# Streamlit makes links, emoji and arrows of these even when they are escaped. An invisible joiner stops that.
_REWRITTEN = re.compile(r"(?<=:)(?=\S)|(?<=\S)(?=@)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)


def plain(text: object) -> str:
    """Markdown that shows `text` as it was typed, on one line."""
    return _PUNCTUATION.sub(r"\\\g<0>", _REWRITTEN.sub("\N{WORD JOINER}", " ".join(str(text).split())))


def bullets(lines: list[str]) -> str:
    return "\n".join(f"- {plain(line)}" for line in lines)


def case_name(data: dict[str, Any]) -> str:
    return str(data.get("name") or "").strip() or "Unnamed case"


def moment(when: datetime.datetime) -> str:
    """In the server's time zone."""
    local = when.astimezone()
    return f"{local:%b} {local.day}, {local:%Y, %H:%M}"


def file_name(data: dict[str, Any], ending: str) -> str:
    return re.sub(r"\W+", "-", case_name(data)).strip("-")[:60] + ending


def to_json(data: dict[str, Any]) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"

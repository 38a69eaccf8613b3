"""JSON as people save it, within stated limits."""

import json
import os
from collections import Counter
from pathlib import Path
from typing import Any

from refi_advisor.errors import InputError

MAX_BYTES = 5_000_000
MAX_DEPTH = 20
_TOO_DEEP = f"the JSON is nested more than {MAX_DEPTH} deep; check that this is the right file"


def read_bytes(path: str | os.PathLike[str], limit: int = MAX_BYTES) -> bytes:
    """A file's content, cut one byte past `limit` so that the caller can refuse it unread."""
    try:
        with Path(path).open("rb") as file:
            return file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {os.fspath(path)}: {reason}; check the path") from None


def _decode(content: bytes) -> str:
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not UTF-8 or UTF-16 text; save the file as JSON in UTF-8") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {key[:60]!r} appears twice in one object; keep the right one")
    return result


def _integer(digits: str) -> int | float:
    return int(digits) if len(digits) < 20 else float(digits)


def _check_depth(value: Any) -> None:
    level = [value]
    for _ in range(MAX_DEPTH):
        children = (item.values() if isinstance(item, dict) else item for item in level)
        level = [child for group in children for child in group if isinstance(child, dict | list)]
    if level:
        raise InputError(_TOO_DEEP)


def parse_object(content: bytes | str) -> dict[str, Any]:
    """The one JSON object that `content` holds."""
    if len(content) > MAX_BYTES:
        raise InputError(f"the file is over the limit of {MAX_BYTES // 10**6} MB; check that this is the right file")
    text = (_decode(content) if isinstance(content, bytes) else content).lstrip("\ufeff").rstrip("\x1a\0 \t\r\n")
    if not text:
        raise InputError("the file is empty; it should hold one JSON object")
    try:
        value = json.loads(text, object_pairs_hook=_object, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: broken JSON ({error.msg.removesuffix(' at')}); "
            "look there for a comment, or a missing or extra comma, quote or bracket"
        ) from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    if not isinstance(value, dict):
        raise InputError("the file must hold one JSON object in braces, {...}")
    _check_depth(value)
    return value

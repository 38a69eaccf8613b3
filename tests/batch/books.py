"""Books of made-up cases, and the tables written from them."""

import csv
import json

from benchmarks.made_up import SHAPES, made_up_case


def made_up_cases(count):
    return [made_up_case(SHAPES[seed % len(SHAPES)], 3 + seed % 6, seed) for seed in range(count)]


def write_book(path, cases):
    path.write_text("".join(f"{json.dumps(case)}\n" for case in cases), encoding="utf-8")
    return path


def read_table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def when_done(count, action):
    """A progress callback that acts once, midway."""
    return lambda done, _: action() if done == count else None

"""`refi-advisor study`: run a genetic algorithm on a published test problem."""

import argparse
import difflib
import json
from collections.abc import Iterator

from tqdm import tqdm

from refi_advisor.cli import DONE
from refi_advisor.errors import InputError
from refi_advisor.evolution import ALGORITHMS, PRESETS
from refi_advisor.study import PROBLEMS, Method, first_appearances, report, run_study

_RANGES = {"runs": (1, 10_000), "seed": (0, 2**63), "evaluations": (1, 10_000_000)}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problem", metavar="PROBLEM", type=str.lower, help=", ".join(PROBLEMS))
    parser.add_argument("--algorithm", choices=ALGORITHMS, default="two-population", help="default: %(default)s")
    parser.add_argument("--preset", choices=PRESETS, default="tuned", help="default: %(default)s")
    parser.add_argument("--runs", type=int, default=10, metavar="N", help="default: %(default)s")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the first run's seed; later runs count up")
    parser.add_argument("--evaluations", type=int, metavar="N", help="each run's budget (default: the published one)")
    parser.add_argument("--origins", action="store_true", help="show where each decision of the best first appeared")
    parser.add_argument("--json", action="store_true", help="print JSON instead of tables")


def run(arguments: argparse.Namespace) -> int:
    if faults := list(_faults(arguments)):
        raise InputError(*faults)
    name, published = arguments.problem, PROBLEMS[arguments.problem]
    settings = published.settings(arguments.algorithm, arguments.preset, arguments.evaluations)
    method, decisions = Method(published.problem, arguments.algorithm, settings), None
    layout = "{desc}: {percentage:3.0f}% |{bar}| {elapsed} spent, {remaining} left"
    with tqdm(desc=name, total=100, bar_format=layout, leave=False, mininterval=0.5) as bar:
        each_run = 100 / (arguments.runs + arguments.origins)

        def progress(share: float) -> None:
            bar.update(min(share * each_run, 100 - bar.n))

        study = run_study(method, range(arguments.seed, arguments.seed + arguments.runs), progress)
        if arguments.origins and study.best_result.point is not None:
            decisions = first_appearances(method, study.best_seed, study.best_result.point, progress)
    if arguments.json:
        print(json.dumps(report.as_json(name, study, decisions), indent=2, allow_nan=False))
    else:
        print(report.as_text(name, study, decisions))
    return DONE


def _faults(arguments: argparse.Namespace) -> Iterator[str]:
    if arguments.problem not in PROBLEMS:
        hint = "".join(f"Did you mean {near}? " for near in difflib.get_close_matches(arguments.problem, PROBLEMS, 1))
        yield f"PROBLEM: {arguments.problem!r} is not a test problem. {hint}Choose from {', '.join(PROBLEMS)}."
    for option, (least, most) in _RANGES.items():
        if (value := getattr(arguments, option)) is not None and not least <= value <= most:
            yield f"--{option}: give a whole number from {least} to {most:,}, not {value}."

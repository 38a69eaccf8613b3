"""The options that every command on one case shares."""

import argparse
from typing import get_args

from refi_advisor.analysis.best_package import DEFAULT_TIME_LIMIT
from refi_advisor.analysis.options.compare import under_program
from refi_advisor.analysis.what_if.changes import SetGoal, apply_changes
from refi_advisor.evolution import ALGORITHMS
from refi_advisor.schema import GoalKind, Scenario, load, load_program


def add_case_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a scenario file; `refi-advisor samples` has some")
    parser.add_argument("--json", action="store_true", help="print JSON in place of the report")
    parser.add_argument("--goal", choices=get_args(GoalKind), help="use this goal in place of the file's")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="seed of the search (default 0)")
    parser.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help=f"what is unfinished by then is marked unproven (default {DEFAULT_TIME_LIMIT:g})",
    )


def add_program_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--program", metavar="NAME_OR_FILE", help="use this program in place of the file's")


def add_advice_options(parser: argparse.ArgumentParser) -> None:
    add_case_options(parser)
    add_program_option(parser)
    parser.add_argument("--no-proof", action="store_true", help="report only what the search found")
    parser.add_argument("--algorithm", choices=ALGORITHMS, default="two-population")


def read_case(arguments: argparse.Namespace) -> Scenario:
    scenario = load(arguments.file)
    if getattr(arguments, "program", None):
        scenario = under_program(scenario, load_program(arguments.program))
    return apply_changes(scenario, [SetGoal(goal=arguments.goal)]) if arguments.goal else scenario

"""refi-advisor solve"""

import argparse

from refi_advisor.analysis.advice import advise
from refi_advisor.analysis.options.ladder import rate_ladder
from refi_advisor.analysis.what_if.changes import DecideDebt, apply_changes
from refi_advisor.cli import DONE, NO_PACKAGE
from refi_advisor.cli.case_options import add_advice_options, read_case
from refi_advisor.cli.output import print_json, print_lines
from refi_advisor.cli.report import report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_advice_options(parser)
    parser.add_argument("--pay", type=int, action="append", default=[], metavar="N", help="pay off debt N")
    parser.add_argument("--keep", type=int, action="append", default=[], metavar="N", help="keep debt N")
    parser.add_argument("--ladder", action="store_true", help="add the whole rate ladder, with break-evens")


def run(arguments: argparse.Namespace) -> int:
    decisions = [DecideDebt(debt=number, action="pay") for number in arguments.pay]
    decisions += [DecideDebt(debt=number, action="keep") for number in arguments.keep]
    scenario, seed, seconds = apply_changes(read_case(arguments), decisions), arguments.seed, arguments.time_limit
    advice = advise(scenario, seed, not arguments.no_proof, time_limit=seconds, algorithm=arguments.algorithm)
    ladder = rate_ladder(scenario, seed=seed, time_limit=seconds) if arguments.ladder else []
    if arguments.json:
        extra = {"ladder": [rung.model_dump(mode="json") for rung in ladder]} if arguments.ladder else {}
        print_json(advice.model_dump(mode="json") | extra)
    else:
        print_lines(report(scenario, advice, ladder))
    return DONE if advice.package else NO_PACKAGE

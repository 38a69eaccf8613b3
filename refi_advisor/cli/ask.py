"""refi-advisor ask"""

import argparse

from refi_advisor.analysis.what_if.asking import ask
from refi_advisor.analysis.what_if.changes import apply_changes
from refi_advisor.cli import DONE, NO_PACKAGE
from refi_advisor.cli.case_options import add_advice_options, read_case
from refi_advisor.cli.output import paragraph, print_json, print_lines
from refi_advisor.cli.report import report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_advice_options(parser)
    parser.add_argument("question", metavar="QUESTION", help='such as "pay off debt 6 and keep the Visa"')


def run(arguments: argparse.Namespace) -> int:
    scenario = read_case(arguments)
    answer = ask(
        scenario,
        arguments.question,
        arguments.seed,
        not arguments.no_proof,
        time_limit=arguments.time_limit,
        algorithm=arguments.algorithm,
    )
    if arguments.json:
        print_json(answer.model_dump(mode="json"))
    else:
        opening = [*paragraph(f"Understood: {answer.understood}"), *paragraph(f"Answer: {answer.answer}"), ""]
        print_lines([*opening, *report(apply_changes(scenario, answer.changes), answer, [])])
    return DONE if answer.package else NO_PACKAGE

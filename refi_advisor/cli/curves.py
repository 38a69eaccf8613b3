"""refi-advisor curves"""

import argparse

from refi_advisor.analysis.sensitivity.curves import Curve, easing_curve
from refi_advisor.analysis.what_if.figures_changed import EASINGS
from refi_advisor.cli import DONE
from refi_advisor.cli.case_options import add_case_options, add_program_option, read_case
from refi_advisor.cli.output import paragraph, print_json, print_lines, section, table
from refi_advisor.cli.report import figure
from refi_advisor.finance.money import exact_usd


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_case_options(parser)
    add_program_option(parser)
    parser.add_argument("--limit", action="append", choices=list(EASINGS), help="only this limit (default: all)")


def _lines(curve: Curve) -> list[str]:
    rows, last = [], None
    for point in curve.points:
        if (package := point.package) and point.objective != last:
            money = map(exact_usd, (package.debts_paid_total, package.cash_out, package.total_monthly))
            gain = "" if point.gain is None else figure(point.gain)
            rows.append((f"{point.easing:+,g}", *money, gain, "" if point.proven else "not proven"))
            last = point.objective
    heading = (curve.unit.capitalize(), "Debts paid", "Cash", "Monthly", "Gain", "")
    steps = table([heading, *rows], ">>>>><") if curve.first_gain else []
    return section(curve.constraint, [*paragraph(curve.summary, 2), *steps])


def run(arguments: argparse.Namespace) -> int:
    scenario, limits = read_case(arguments), arguments.limit or list(EASINGS)
    curves = [easing_curve(scenario, name, seed=arguments.seed, time_limit=arguments.time_limit) for name in limits]
    if arguments.json:
        print_json({"curves": [curve.model_dump(mode="json") for curve in curves]})
    else:
        print_lines([line for curve in curves for line in _lines(curve)][1:])
    return DONE

"""refi-advisor compare"""

import argparse

from refi_advisor.analysis.notices import DISCLAIMER
from refi_advisor.analysis.options.compare import Comparison, ProgramResult, compare_programs
from refi_advisor.analysis.phrases import apr_of, duration
from refi_advisor.cli import DONE, NO_PACKAGE
from refi_advisor.cli.case_options import add_case_options, read_case
from refi_advisor.cli.output import bullets, paragraph, print_json, print_lines, section, table
from refi_advisor.finance.money import exact_usd, pct, usd, whole_usd
from refi_advisor.schema import load_program


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_case_options(parser)
    parser.add_argument(
        "--program",
        dest="programs",
        action="append",
        metavar="NAME_OR_FILE",
        help="compare only these (default: the file's own and every shipped one)",
    )


def _ranking(results: list[ProgramResult]) -> list[str]:
    rows, doing_nothing, span = [], [], ""
    for result in results:
        if (package := result.package) and (today := result.today):
            rate = pct(package.rate_pct) + " *"[package.sample_pricing]
            money = map(whole_usd, (package.debts_paid_total, package.cash_out))
            costs = exact_usd(package.total_monthly), whole_usd(today.horizon_cost_after)
            rows.append(
                (str(result.rank), result.key, whole_usd(package.loan_amount), rate, apr_of(package), *money, *costs)
            )
            doing_nothing = [
                ("", "doing nothing", *[""] * 5, exact_usd(today.monthly_today), whole_usd(today.horizon_cost_today))
            ]
            span = duration(today.horizon_months)
    heading = ("", "Program", "Loan", "Rate ", "APR", "Debts paid", "Cash", "Monthly", f"Cost, {span}")
    return table([heading, *rows, *doing_nothing], "><>>>>>>>") if rows else ["  No program has a package."]


def _advice(result: ProgramResult) -> str:
    proven = "" if result.status == "optimal" else " This package is not proven best."
    warnings = [each.text for each in result.notices if each.level == "warning" and each.kind != "sample_pricing"]
    return " ".join([f"{result.program}: {result.today.summary if result.today else ''}{proven}", *warnings])


def _assumptions(results: list[ProgramResult]) -> list[str]:
    """Each once, and with its programs unless it holds for all."""
    programs: dict[str, list[str]] = {}
    for result in results:
        for notice in result.notices:
            if notice.level == "assumption":
                programs.setdefault(notice.text, []).append(result.key)
    solved = sum(each.package is not None for each in results)
    return [text if len(keys) >= solved else f"{', '.join(keys)}: {text}" for text, keys in programs.items()]


def _lines(comparison: Comparison) -> list[str]:
    results = comparison.results
    samples = any(each.package and each.package.sample_pricing for each in results)
    return [
        *paragraph(f"Ranked by {comparison.ranked_by}. Today's monthly outlay is {usd(comparison.monthly_today)}."),
        "",
        *_ranking(results),
        *(["  * A made-up sample rate."] if samples else []),
        *section("Against doing nothing", bullets(_advice(each) for each in results if each.package)),
        *section(
            "No package", bullets(f"{each.program}: {' '.join(each.reasons)}" for each in results if not each.package)
        ),
        *section("Assumptions", bullets(_assumptions(results))),
        "",
        DISCLAIMER,
    ]


def run(arguments: argparse.Namespace) -> int:
    programs = {name: load_program(name) for name in arguments.programs} if arguments.programs else None
    comparison = compare_programs(read_case(arguments), programs, seed=arguments.seed, time_limit=arguments.time_limit)
    if arguments.json:
        print_json(comparison.model_dump(mode="json"))
    else:
        print_lines(_lines(comparison))
    return DONE if comparison.results[0].package else NO_PACKAGE

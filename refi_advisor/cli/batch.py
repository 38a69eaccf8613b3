"""refi-advisor batch"""

import argparse
import sys
from typing import get_args

from tqdm import tqdm

from refi_advisor.analysis.best_package import DEFAULT_TIME_LIMIT
from refi_advisor.analysis.phrases import counted
from refi_advisor.batch import BatchOptions, Summary, write_batch
from refi_advisor.cli import DONE, INTERRUPTED
from refi_advisor.cli.output import print_json, print_lines
from refi_advisor.schema import GoalKind


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "After an interruption, the same command goes on where it stopped."
    add = parser.add_argument
    add("source", metavar="FOLDER_OR_JSONL", help="a folder of .json scenarios, or a file with one on each line")
    add("--out", required=True, metavar="FILE", help="the table to write: .csv, .xlsx or .parquet")
    add("--program", metavar="NAME_OR_FILE", help="use this program for every case")
    add("--todays-rate", type=float, metavar="PERCENT", help="move each ladder so that zero points has this rate")
    add("--goal", choices=get_args(GoalKind), help="use this goal for every case")
    add("--what-if", metavar="QUESTION", help='apply this to every case, such as "rates down 0.5"')
    add("--seed", type=int, default=0, metavar="N", help="seed of the search (default 0)")
    add(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="for each case (default %(default)g)",
    )
    add("--workers", type=int, metavar="N", help="processes on this machine (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="solve on this Dask cluster")
    add("--quiet", action="store_true", help="show no progress")
    add("--json", action="store_true", help="print the summary as JSON")


def _options(arguments: argparse.Namespace) -> BatchOptions:
    return BatchOptions(
        program=arguments.program,
        todays_rate_pct=arguments.todays_rate,
        goal=arguments.goal,
        question=arguments.what_if,
        seed=arguments.seed,
        time_limit=arguments.time_limit,
    )


def _write_with_progress(arguments: argparse.Namespace) -> Summary:
    pause = 0.2 if sys.stderr.isatty() else 5  # A log needs fewer updates than a terminal.
    with tqdm(unit=" cases", disable=arguments.quiet, delay=0.2, mininterval=pause, miniters=1) as bar:

        def show(done: int, total: int | None) -> None:
            bar.total = total
            bar.update(done - bar.n)

        where = {"workers": arguments.workers, "scheduler": arguments.scheduler}
        return write_batch(arguments.source, arguments.out, _options(arguments), **where, progress=show)


def _lines(summary: Summary, out: str) -> list[str]:
    statuses = ", ".join(f"{count:,} {status}" for status, count in sorted(summary.statuses.items()))
    lines = [f"Wrote {counted(sum(summary.statuses.values()), 'row')} to {out}: {statuses or 'no cases'}."]
    if summary.resumed:
        lines.append(f"{summary.resumed:,} of them came from the interrupted run.")
    if "error" in summary.statuses:
        lines.append("The error column says what to correct.")
    return lines


def run(arguments: argparse.Namespace) -> int:
    try:
        summary = _write_with_progress(arguments)
    except KeyboardInterrupt:
        print("Interrupted. Run the same command again to go on from here.", file=sys.stderr)
        return INTERRUPTED
    if arguments.json:
        print_json({"out": arguments.out, **summary._asdict()})
    else:
        print_lines(_lines(summary, arguments.out))
    return DONE

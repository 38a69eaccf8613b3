"""refi-advisor programs"""

import argparse

from refi_advisor.cli import DONE
from refi_advisor.cli.output import print_json, print_lines, table
from refi_advisor.schema import load_program, program_names


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="print this program, with its sources, as a file")


def run(arguments: argparse.Namespace) -> int:
    if arguments.name:
        print_json(load_program(arguments.name).model_dump(mode="json", exclude_defaults=True))
    else:
        programs = {name: load_program(name) for name in program_names()}
        rows = [(name, each.name or "", "sample rates" * each.sample_pricing) for name, each in programs.items()]
        print_lines(table(rows, "<<<"))
    return DONE

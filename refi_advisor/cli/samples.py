"""refi-advisor samples"""

import argparse

from refi_advisor.cli import DONE
from refi_advisor.cli.output import print_lines, table
from refi_advisor.schema import load_sample, sample_names, sample_path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="print this sample's scenario file")


def run(arguments: argparse.Namespace) -> int:
    if arguments.name:
        print(sample_path(arguments.name).read_text(encoding="utf-8"), end="")
    else:
        print_lines(table([(name, load_sample(name).name or "") for name in sample_names()], "<<"))
    return DONE

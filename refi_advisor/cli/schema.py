"""refi-advisor schema"""

import argparse

from refi_advisor.cli import DONE
from refi_advisor.cli.output import print_json
from refi_advisor.schema.json_schema import scenario_json_schema


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(arguments: argparse.Namespace) -> int:
    print_json(scenario_json_schema())
    return DONE

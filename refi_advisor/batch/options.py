"""What is applied to every case, checked once before any is solved."""

import datetime
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from refi_advisor.analysis.best_package import DEFAULT_TIME_LIMIT, Budget, check_seed
from refi_advisor.analysis.what_if.grammar import MAX_QUESTION, parse_question
from refi_advisor.errors import InputError
from refi_advisor.schema import GoalKind, Program, load_program, load_sample
from refi_advisor.schema.faults import faults_of
from refi_advisor.schema.section import Section
from refi_advisor.schema.values import Rate


@dataclass(frozen=True, kw_only=True)
class BatchOptions:
    """Applied to each case in this order: program, today's rate, goal, question."""

    program: Program | dict[str, Any] | str | None = None
    todays_rate_pct: float | None = None
    goal: GoalKind | None = None
    question: str | None = None
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    """Seconds for each case."""


class Plan(Section):
    """The options written out, with all else that a row depends on besides its case."""

    program: Program | None
    todays_rate_pct: Rate | None
    goal: GoalKind | None
    question: str | None
    seed: int
    time_limit: float
    year: int
    """Picks the loan limits of a case without a date, whatever a worker's clock says."""
    release: str


def release() -> str:
    return version("refi-advisor")


def _check_wording(question: str) -> None:
    """Refuse a question that no case could answer. Whether a debt exists is for each case to say."""
    try:
        parse_question(question, load_sample("soofi"))
    except InputError as error:
        if error.faults[0].endswith(("is not understood", "is empty")) or len(question) > MAX_QUESTION:
            raise


def make_plan(options: BatchOptions | None, folder: Path | None = Path()) -> Plan:
    """A program file is looked for in `folder`, and refused without one. Raises InputError."""
    options = options or BatchOptions()
    program, question = options.program, (options.question or "").strip() or None
    if question:
        _check_wording(question)
    try:
        return Plan(
            program=load_program(program, folder) if isinstance(program, str | dict) else program,
            todays_rate_pct=options.todays_rate_pct,
            goal=options.goal,
            question=question,
            seed=int(check_seed(options.seed)),
            time_limit=Budget(options.time_limit).seconds,
            year=datetime.date.today().year,
            release=release(),
        )
    except ValidationError as error:
        raise InputError(*map(str, faults_of(error))) from None

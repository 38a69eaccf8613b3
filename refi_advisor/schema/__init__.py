"""What users write: scenarios and programs, as pydantic models."""

from refi_advisor.schema.catalog import program_names
from refi_advisor.schema.loading import load, load_program, load_sample, sample_names, sample_path, validate
from refi_advisor.schema.program import Program
from refi_advisor.schema.scenario import Action, Debt, GoalKind, Mortgage, Scenario

__all__ = [
    "Action",
    "Debt",
    "GoalKind",
    "Mortgage",
    "Program",
    "Scenario",
    "load",
    "load_program",
    "load_sample",
    "program_names",
    "sample_names",
    "sample_path",
    "validate",
]

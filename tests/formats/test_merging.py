import copy
import json

import pytest

from refi_advisor.cli import main
from refi_advisor.errors import InputError
from refi_advisor.formats.importing import import_file
from refi_advisor.formats.merging import merge
from refi_advisor.schema import validate
from tests.formats.sheets import FILES, read

CASE = {
    "borrower": {"monthly_income": 9000, "credit_score": 740},
    "property": {"appraised_value": 400000},
    "debts": [{"name": "Visa", "balance": 1000, "monthly_payment": 35, "preference": "keep"}],
    "program": "conventional-30",
}


def test_updates_the_same_debt_and_adds_the_rest():
    before = copy.deepcopy(CASE)
    merged = merge(CASE, read("Name,Balance,Payment\nVisa,900,20\nVISA,1200,35"))
    assert merged.case["debts"] == [
        {"name": "Visa", "balance": 1200, "monthly_payment": 35, "preference": "keep"},
        {"name": "Visa", "balance": 900, "monthly_payment": 20},
    ]
    assert "debt 1 (Visa), balance: 1,000 became 1,200" in merged.changes
    assert "debt 2 (Visa) was added; remove one if it is the same as debt 1 (Visa)" in merged.changes
    assert before == CASE


def test_can_keep_the_cases_figures():
    merged = merge(CASE, import_file(FILES / "loan_file.xml"), overwrite=False)
    assert merged.case["borrower"] == {"monthly_income": 9000, "credit_score": 740, "other_monthly_obligations": 300}
    assert "borrower, monthly_income: kept 9,000; the file has 7,750" in merged.changes


@pytest.mark.parametrize("name", ["loan_file.xml", "debts.csv", "ladder.csv"])
def test_merging_twice_changes_nothing_more(name):
    draft = import_file(FILES / name)
    once = merge({"borrower": None, "debts": None}, draft).case
    assert merge(once, draft).case == once


def test_unplaced_mortgages_stop_a_merge():
    with pytest.raises(InputError, match="on this property"):
        merge({}, import_file(FILES / "credit_report.xml"))


def test_ladder_replaces_the_programs_and_is_not_moved():
    case = CASE | {"quote": {"todays_rate_pct": 7, "rate_pct": 7}}
    scenario = validate(merge(case, import_file(FILES / "ladder.csv")).case)
    assert scenario.quote.ladder_rates(scenario.program) == [5.99, 6.125, 6.25, 6.375, 6.5]


def test_grid_replaces_a_written_out_ladder():
    case = validate(CASE).model_dump(mode="json")
    program = validate(merge(case, import_file(FILES / "grid.csv")).case).program
    assert (program.ladder, program.rates.loan_up_to) == ([], [100000, 250000, None])


SEVERAL = {key: value for key, value in CASE.items() if key != "program"} | {"programs": "all"}


def test_debts_join_a_case_with_several_programs():
    merged = merge(SEVERAL, import_file(FILES / "debts.csv"))
    assert validate(merged.case).programs == validate(SEVERAL).programs
    assert len(merged.case["debts"]) == 4


def test_ladder_goes_to_the_one_program_that_it_is_for():
    draft = import_file(FILES / "ladder.csv")
    with pytest.raises(InputError, match=r"which of the case's programs.*conventional-30"):
        merge(SEVERAL, draft)
    after = validate(merge(SEVERAL, draft, program="conventional-30").case).programs
    changed = [new for old, new in zip(validate(SEVERAL).programs, after, strict=True) if old != new]
    assert [[row.rate_pct for row in program.ladder] for program in changed] == [[5.99, 6.125, 6.25, 6.375, 6.5]]


def test_command_prints_the_merged_scenario(tmp_path, capsys):
    path = tmp_path / "case.json"
    path.write_text(json.dumps(SEVERAL))
    assert main(["import", str(FILES / "debts.csv"), "--into", str(path)]) == 0
    printed = capsys.readouterr()
    assert len(validate(json.loads(printed.out)).debts) == 4
    assert "change: debt 2" in printed.err
    assert "missing: program" not in printed.err
    assert json.loads(path.read_text()) == SEVERAL

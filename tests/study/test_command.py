import json

import numpy as np
import pytest

from refi_advisor.cli import main
from refi_advisor.study import PROBLEMS
from tests.evolution.examples import EVERY_METHOD


def study(capsys, words):
    status = main(["study", *words.split()])
    return status, *capsys.readouterr()


@pytest.mark.parametrize(("algorithm", "preset"), EVERY_METHOD)
def test_json_follows_the_contract(capsys, algorithm, preset):
    words = f"pooling --algorithm {algorithm} --preset {preset} --runs 3 --seed 7 --evaluations 9000 --origins --json"
    status, out, progress = study(capsys, words)
    answer = json.loads(out)
    assert (status, answer["feasible_runs"], answer["evaluations_per_run"]) == (0, 3, 9000)
    assert [answer["worst"], answer["median"], answer["best"]] == sorted(run["objective"] for run in answer["runs"])
    assert PROBLEMS["pooling"].problem.score(np.array([answer["best_point"]]))[0] == pytest.approx(answer["best"])
    assert [run["seed"] for run in answer["runs"]] == [7, 8, 9]
    assert [each["value"] for each in answer["origins"]] == answer["best_point"]
    assert "%" in progress
    assert study(capsys, words)[1] == out


def test_no_feasible_run_is_null_and_says_so(capsys):
    answer = json.loads(study(capsys, "g13 --runs 2 --evaluations 50 --origins --json")[1])
    assert [answer[key] for key in ("best", "median", "worst", "best_point", "feasible_runs")] == [None] * 4 + [0]
    assert "No run found a feasible solution" in study(capsys, "g13 --runs 1 --evaluations 50")[1]


def test_the_report_has_tables_trade_offs_and_origins(capsys):
    out = study(capsys, "Yuan --runs 1 --evaluations 50000 --origins")[1]
    for words in ("4.57958", "To feasible", "To infeasible", "Near-feasible", "Ease constraint 9 by", "First in"):
        assert words in out


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_problem_prints_a_report(capsys, name):
    status, out, _ = study(capsys, f"{name} --runs 1 --evaluations 2000")
    assert (status, out.split()[0]) == (0, name)
    assert "nan" not in out


def test_every_fault_is_listed(capsys):
    status, out, errors = study(capsys, "hess --runs 0 --seed -1 --evaluations 0")
    assert (status, out) == (2, "")
    assert [line.split(":")[0] for line in errors.splitlines()] == ["PROBLEM", "--runs", "--seed", "--evaluations"]
    assert "Did you mean hesse?" in errors

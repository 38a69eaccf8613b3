"""Each definition at its published points."""

import json

import numpy as np
import pytest

from refi_advisor.bundled_files import bundled
from refi_advisor.study import PROBLEMS, problems, soofi

# fmt: off
G10 = [579.29340269759155, 1359.97691009458777, 5109.97770901501008, 182.01659025342749, 295.60089166064103,
       217.98340973906758, 286.41569858295981, 395.60089165381908]
G09 = [2.3304994932330021, 1.9513723964659604, -0.47754041766198602, 4.3657261285277693, -0.62448707583702823,
       1.0381309230211935, 1.5942266322195993]
G13 = [-1.7171435947203, 1.5957097321519, 1.8272456947885, -0.7636422812896, -0.7636439027742]
G07 = [2.171997834812, 2.363679362798, 8.773925117415, 5.095984215855, 0.990655966387, 1.430578427576, 1.321647038816,
       9.828728107011, 8.280094195305, 8.375923511901]
KEANE = [6.28358, 3.169938, 3.156075, 3.142361, 3.12877, 3.115275, 3.101853, 3.08848, 3.075135, 3.061795, 3.048437,
         3.035039, 3.021578, 3.008029, 2.994368, 2.980565, 2.96659, 2.952411, 2.93799, 2.923284, 0.488237, 0.485934,
         0.483683, 0.481482, 0.479329, 0.477222, 0.475159, 0.473137, 0.471156, 0.469212, 0.467306, 0.465434, 0.463597,
         0.461792, 0.460019, 0.458276, 0.456562, 0.454877, 0.453218, 0.451587, 0.44998, 0.448398, 0.446841, 0.445306,
         0.443794, 0.442303, 0.440834, 0.439385, 0.437956, 0.436548]
HESSE_INFEASIBLE = [5.30504506985872, 1.09360041810019, 4.03893111661352, 4.74281156868017, 4.86902458174934,
                    9.62832716285562]
# fmt: on
YUAN_INFEASIBLE = [0.195462908809646, 0.795752247026746, 1.96768190221611, 1, 1, 0, 1]
POOLING_RUN = [0.0030777554240600784, 0.49999973531965175, 0, 100.61930243127915, 0, 99.3805723645953]
POOLING_INFEASIBLE = [0.00751253130969082, 0.499665249936584, 0, 100.552108603048, 0, 99.4273030879242]
COLVILLE_RUN = [78.00000321918812, 33.01144193119939, 30.001941327255274, 44.99999999924409, 36.75964862060901]
PAPERS_DEBTS = {1, 2, 3, 4, 5, 7, 8, 10, 11, 14}


def soofi_point(debts, ltv_bracket, cash):
    flags = {f"x{debt}" for debt in debts} | {f"lambda{ltv_bracket}", "gamma5", "tau1", "omega1"}
    return [*(variable.name in flags for variable in soofi.SOOFI.variables[:-1]), cash]


OPTIMA = {
    "soofi": soofi_point({3, 4, 9, 11, 13, 15}, 8, 0.33),
    "yuan": [0.2, 0.8, 3.64**0.5, 1, 1, 0, 1],
    "hesse": [5, 1, 5, 0, 5, 10],
    "pooling": [0, 0.5, 0, 100, 0, 100],
    "colville": [78, 33, 29.99574002530509, 45, 36.77532709353549],
    "g01": [1] * 9 + [3, 3, 3, 1],
    "g10": G10,
    "g09": G09,
    "g13": G13,
    "g07": G07,
    "keane": KEANE,
}


def score(name, point):
    problem = PROBLEMS[name].problem
    objective, excess = problem.score(problem.genomes([point]))
    return objective[0], dict(zip(problem.constraints, excess[0], strict=True))


def violated(excess):
    return {name: value for name, value in excess.items() if value > 1e-9}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_best_known_point_is_feasible_with_the_best_known_value(name):
    objective, excess = score(name, OPTIMA[name])
    assert objective == pytest.approx(PROBLEMS[name].best_known, rel=1e-9, abs=5e-8)
    assert violated(excess) == {}


@pytest.mark.parametrize(
    ("name", "point", "expected", "violations"),
    [
        ("soofi", soofi_point(PAPERS_DEBTS, 8, 13.390103138320057), 66482.98660989686, {}),
        ("soofi", soofi_point(PAPERS_DEBTS, 9, 13.390103138320057), 66482.98660989686, {"39": 1.796e-4}),  # As printed.
        ("yuan", [0.199998178908325, 0.799999776184869, 1.90787728616851, 1, 1, 0, 1], 4.579588292413069, {}),
        ("yuan", [0.2, 0.8, 1.908, 1, 1, 0, 1], 4.579316819, {"9": 4.64e-4}),
        ("yuan", YUAN_INFEASIBLE, 4.47002605609438, {"9": 0.231772068}),
        ("hesse", HESSE_INFEASIBLE, -330.33892227141, {"3": 0.024243816, "5": 0.398645488}),
        ("pooling", POOLING_RUN, 449.3803716736962, {}),
        ("pooling", POOLING_INFEASIBLE, 453.692728740051, {"5": 0.948398970709817}),
        ("colville", COLVILLE_RUN, 10123.464905030838, {}),
        ("colville", [78, 33, 29.998, 45, 36.7673], 10122.696429, {"5": 6.29e-5}),
    ],
)
def test_the_points_that_the_papers_print(name, point, expected, violations):
    objective, excess = score(name, point)
    assert objective == pytest.approx(expected, rel=1e-9)
    assert violated(excess) == pytest.approx(violations, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "active"),
    [("g01", "123789"), ("g10", "123456"), ("g09", "14"), ("g07", "123456"), ("colville", "25"), ("keane", "1")],
)
def test_the_constraints_that_bind_at_the_optimum(name, active):
    assert {each for each, value in score(name, OPTIMA[name])[1].items() if value > -1e-4} == set(active)


def test_hesse_has_the_published_slack():
    excess = score("hesse", HESSE_INFEASIBLE)[1].values()
    assert -sum(min(each, 0) for each in excess) == pytest.approx(21.5538596235044)


def test_g13_allows_a_thousandth_on_each_equality():
    assert list(score("g13", G13)[1].values()) == pytest.approx([-problems.EQUALITY_TOLERANCE] * 3, abs=2e-7)
    assert score("g13", [0] * 5)[1] == pytest.approx({"1": 9.999, "2": -0.001, "3": 0.999})


def test_soofi_has_42_binaries_and_the_sample_case_s_figures():
    case = json.loads((bundled("scenarios") / "soofi.json").read_text())
    assert soofi.SOOFI.binary.tolist() == [True] * 42 + [False]
    assert soofi.RATE_PCT.tolist() == case["program"]["rates"]["rate_pct"]
    debts = [[debt["balance"], debt["monthly_payment"]] for debt in case["debts"]]
    assert np.column_stack([soofi.BALANCES, soofi.PAYMENTS]).tolist() == debts


def test_soofi_s_optimum_fills_ltv_and_leaves_1938_a_month_of_debts():
    excess = score("soofi", OPTIMA["soofi"])[1]
    assert excess["35 (LTV)"] == pytest.approx(0, abs=1e-9)
    assert excess["36 (DTI)"] == pytest.approx(142_500 * 0.07875 / 12 + 1938 - 3750)


@pytest.mark.parametrize(
    ("flag", "broken"),
    [("lambda1", {"46"}), ("gamma1", {"47"}), ("tau2", {"43", "48"}), ("omega3", {"45", "49"})],
)
def test_soofi_allows_one_flag_of_each_kind(flag, broken):
    point = list(OPTIMA["soofi"])
    point[[variable.name for variable in soofi.SOOFI.variables].index(flag)] = 1
    assert set(violated(score("soofi", point)[1])) - {"36 (DTI)"} == broken

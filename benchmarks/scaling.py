"""Time and peak memory of the whole of `advise` from 10 to 200 debts, a cold `solve`, and `compare`.

python -m benchmarks.scaling
"""

import multiprocessing
import resource
import subprocess
import sys
import time
from functools import partial
from statistics import median

from benchmarks.known_cases import timed
from benchmarks.made_up import SHAPES, made_up_case
from refi_advisor import Scenario, advise, compare_programs
from refi_advisor.schema import sample_path


def measure(debts: int) -> str:
    advise(Scenario.model_validate(made_up_case("ltv", 5, 0)))
    seconds, proven, figures = [], [], []
    for shape in SHAPES:
        scenario, began = Scenario.model_validate(made_up_case(shape, debts, 0)), time.monotonic()
        advice = advise(scenario)
        seconds.append(time.monotonic() - began)
        proven.append(advice.status in {"optimal", "infeasible"})
        figures += [each.proven for each in (*advice.reduced_costs, *advice.shadow_prices)]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    costs = f"{debts:6}{median(seconds):10.3f}{max(seconds):9.3f}{peak:9.0f}"
    return f"{costs}{sum(proven):6} of {len(proven)}{sum(figures) / len(figures):12.1%}"


def cold_solve() -> float:
    began = time.monotonic()
    subprocess.run(
        [sys.executable, "-m", "refi_advisor", "solve", sample_path("soofi")], capture_output=True, check=True
    )
    return time.monotonic() - began


def comparison(goal: str) -> float:
    case = made_up_case("ltv", 20, 0) | {"goal": {"kind": goal}}
    case["borrower"]["va_status"] = "first_use"
    return timed(partial(compare_programs, Scenario.model_validate(case)))[1]


if __name__ == "__main__":
    print(f"{'debts':>6}{'median s':>10}{'worst s':>9}{'peak MB':>9}{'proven':>11}{'trade-offs':>12}")
    for size in (10, 16, 20, 30, 40, 60, 100, 200):
        with multiprocessing.get_context("spawn").Pool(1) as fresh:  # Peak memory is counted per process.
            print(fresh.apply(measure, (size,)), flush=True)
    print(f"Cold solve of Soofi: {median(cold_solve() for _ in range(7)):.2f} s")
    for kind in ("wishes", "lowest_payment", "lowest_cost", "most_cash"):
        print(f"20 debts under all programs, {kind}: {comparison(kind):.2f} s")

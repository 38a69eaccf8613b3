"""Time and peak memory of the whole of `advise` from 10 to 200 debts, and a cold `solve`.

python -m benchmarks.scaling
"""

import multiprocessing
import resource
import subprocess
import sys
import time
from statistics import median

from benchmarks.made_up import SHAPES, made_up_case
from refi_advisor import Scenario, advise
from refi_advisor.schema import sample_path


def _case(shape: str, debts: int, across: bool) -> Scenario:
    """Across programs, the debts are shrunk to what 20 would total, so that a conforming loan can hold them."""
    if not across:
        return Scenario.model_validate(made_up_case(shape, debts, 0))
    case = made_up_case(shape, debts, 0, scale=min(20 / debts, 1))
    case["borrower"]["va_status"] = "first_use"
    return Scenario.model_validate(case | {"program": None, "programs": "all", "goal": {"kind": "lowest_cost"}})


def measure(debts: int, across: bool) -> str:
    advise(Scenario.model_validate(made_up_case("ltv", 5, 0)))
    seconds, proven, figures = [], [], []
    for shape in SHAPES:
        scenario = _case(shape, debts, across)
        began = time.monotonic()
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


if __name__ == "__main__":
    for across, sizes in ((False, (10, 16, 20, 30, 40, 60, 100, 200)), (True, (10, 20, 40, 100, 200))):
        print("Every shipped program, lowest cost" if across else "One program, wishes")
        print(f"{'debts':>6}{'median s':>10}{'worst s':>9}{'peak MB':>9}{'proven':>11}{'trade-offs':>12}")
        for size in sizes:
            with multiprocessing.get_context("spawn").Pool(1) as fresh:  # Peak memory is counted per process.
                print(fresh.apply(measure, (size, across)), flush=True)
    print(f"Cold solve of Soofi: {median(cold_solve() for _ in range(7)):.2f} s")

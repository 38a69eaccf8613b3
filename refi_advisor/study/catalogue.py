"""The eleven problems by name, each with its budget and the figures that the papers print for it."""

from dataclasses import dataclass

from refi_advisor.evolution import Problem, Settings
from refi_advisor.evolution.settings import Preset
from refi_advisor.study import problems
from refi_advisor.study.soofi import SOOFI


@dataclass(frozen=True)
class Published:
    """A problem, and what to compare a run with. No search sees any of it but the problem and the budget."""

    problem: Problem
    evaluations: int
    best_known: float
    best: float  # The best that any method in the papers reached.
    median: float | None = None  # The best median in the papers, where they give one.
    near_feasible: float = Settings.near_feasible

    def settings(self, algorithm: str, preset: Preset, evaluations: int | None = None) -> Settings:
        """The published budget, unless another is given. The first paper's GA counts generations instead."""
        if evaluations is None and (algorithm, preset) != ("two-population", "paper"):
            evaluations = self.evaluations
        return Settings(preset, evaluations=evaluations, near_feasible=self.near_feasible)


PROBLEMS = {
    "soofi": Published(SOOFI, 500_000, 66_402.99967, 66_478.98479, near_feasible=200),
    "yuan": Published(problems.yuan, 500_000, 4.579582402, 4.579588),
    "hesse": Published(problems.hesse, 500_000, -310, -309.9907),
    "pooling": Published(problems.pooling, 500_000, 450, 449.38),
    "colville": Published(problems.colville, 500_000, 10_122.49324, 10_122.8412),
    "g01": Published(problems.g01, 350_000, -15, -15, -15),
    "g10": Published(problems.g10, 350_000, 7049.248022, 7081.43, 7556.85),
    "g09": Published(problems.g09, 350_000, 680.6300574, 680.642, 680.690),
    "g13": Published(problems.g13, 350_000, 0.0539498, 0.054, 0.064),
    "g07": Published(problems.g07, 350_000, 24.3062091, 24.340, 24.509),
    "keane": Published(problems.keane(50), 200_000, 0.83526234, 0.828),
}

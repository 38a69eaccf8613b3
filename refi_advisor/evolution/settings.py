"""What a caller may choose about a run."""

from dataclasses import dataclass
from numbers import Integral
from typing import Literal, get_args

Preset = Literal["tuned", "paper"]
PRESETS: tuple[Preset, ...] = get_args(Preset)
_LEAST = {"population_size": 2, "children": 2, "evaluations": 1, "generations": 0, "trace_size": 1}


@dataclass(frozen=True)
class Settings:
    """The preset picks the operators. A size or budget left as None takes the algorithm's value for that preset."""

    preset: Preset = "tuned"
    population_size: int | None = None  # Of each population.
    children: int | None = None  # Bred in one generation.
    evaluations: int | None = None
    generations: int | None = None
    trace_size: int = 10_000  # Of each population's trace.
    near_feasible: float = 0.01  # The history counts violations up to this. It does not steer the search.

    def __post_init__(self) -> None:
        faults = [
            f"{name}: give a whole number of {least} or more, not {value!r}"
            for name, least in _LEAST.items()
            if (value := getattr(self, name)) is not None and not (isinstance(value, Integral) and int(value) >= least)
        ]
        if self.preset not in PRESETS:
            faults.append(f"preset: choose {' or '.join(PRESETS)}, not {self.preset!r}")
        if faults:
            raise ValueError("\n".join(faults))

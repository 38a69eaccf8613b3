"""Small problems whose answers are known another way."""

import itertools

import numpy as np

from refi_advisor.evolution import Binary, Problem, Real

EVERY_METHOD = list(itertools.product(["two-population", "comoga"], ["tuned", "paper"]))


class Knapsack:
    """Notes every genome that it is asked to score."""

    def __init__(self, items, seed=0, room=1 / 3):
        self.values, self.weights = np.random.default_rng(seed).integers(1, 1000, (2, items)).astype(float)
        self.capacity = room * self.weights.sum()
        self.scored = []
        self.problem = Problem([Binary(str(item)) for item in range(items)], self.evaluate, ["weight"], maximise=True)

    def evaluate(self, genomes):
        self.scored += map(tuple, genomes.tolist())
        return genomes @ self.values, (genomes @ self.weights - self.capacity)[:, None]

    def brute_force(self):
        sets = np.array(list(itertools.product([0, 1], repeat=len(self.values))))
        return (sets @ self.values)[sets @ self.weights <= self.capacity].max()


def disc(objective=lambda x: x[0] + x[1] + x[2], **options):
    """The least x + y + flag on the unit disc is -sqrt(2)."""
    variables = [Real("x", -2, 2), Real("y", -2, 2), Binary("flag")]
    return Problem.from_formulas(variables, objective, {"disc": lambda x: x[0] ** 2 + x[1] ** 2 - 1}, **options)


def rows(solutions):
    return list(map(tuple, solutions.genomes.tolist()))

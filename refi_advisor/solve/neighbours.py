"""The search's local-improvement step: small changes to the best debt sets seen."""

import numpy as np

from refi_advisor.model.arrays import UNWANTED, WANTED, Bools, Floats
from refi_advisor.model.compiled import Model

_MOVES = 160  # For each set. Up to 17 debts that is every change of one debt or two.
_SCORED = 1200


class Neighbourhood:
    """Works on genomes, which hold the undecided debts only."""

    def __init__(self, model: Model, rng: np.random.Generator) -> None:
        debts = model.debts
        self._model, self._rng = model, rng
        # A last column of zeros stands for "no second debt".
        self._parts = np.pad(debts.parts[:, debts.free], ((0, 0), (0, 1)))
        self._decided = debts.sums(debts.must_pay)[:, None]
        self._pairs = np.array(np.triu_indices(self._parts.shape[1], 1))

    def _moves(self) -> tuple[Bools, Floats]:
        pairs = self._pairs
        if pairs.shape[1] > _MOVES:
            pairs = pairs[:, self._rng.choice(pairs.shape[1], _MOVES, replace=False)]
        flips = np.zeros((pairs.shape[1], self._parts.shape[1]), dtype=bool)
        flips[np.arange(len(flips)), pairs] = True
        return flips[:, :-1], flips[:, :-1].T.astype(float)

    def _fills(self, genomes: Bools, flips: Bools, weights: Floats, loans: Floats) -> Bools:
        """Two moves that together bring the balance paid nearest to what the set's loan limit leaves room for."""
        balances = self._parts[WANTED, :-1] + self._parts[UNWANTED, :-1]
        room = loans - self._decided[:2].sum() - genomes @ balances
        shifts = np.where(genomes, -balances, balances) @ weights
        order = shifts.argsort(axis=1)
        shifts = np.take_along_axis(shifts, order, axis=1)
        # Each row is lifted clear of the one before, so that one sorted search serves them all.
        lift = np.arange(len(genomes))[:, None] * 4 * (balances.sum() + np.abs(room).max() + 1)
        lifted = (shifts + lift).ravel()
        wanted = (room[:, None] - shifts + lift).ravel()
        second = lifted.searchsorted(wanted, side="right") - 1
        gaps = np.where(second // len(flips) == np.arange(len(second)) // len(flips), wanted - lifted[second], np.inf)
        first = gaps.argsort()[:_SCORED] if len(gaps) <= _SCORED else gaps.argpartition(_SCORED)[:_SCORED]
        moves = order.ravel()
        filled: Bools = genomes[first // len(flips)] ^ flips[moves[first]] ^ flips[moves[second[first]]]
        return filled

    def _room_for_debts(self, genomes: Bools) -> Floats:
        """The most balance that each set's band can pay at the payments it frees."""
        scorer, sums = self._model.scorer, self.sums(genomes)
        _, band = scorer.best(sums)
        room: Floats = scorer.room_for_debts(sums)[band, np.arange(len(band))]
        return room

    def sums(self, genomes: Bools) -> Floats:
        sums: Floats = self._decided + self._parts[:, :-1] @ genomes.T.astype(float)
        return sums

    def _moved(self, genomes: Bools, flips: Bools, most: int) -> Bools:
        genome, move = np.divmod(self._rng.permutation(len(genomes) * len(flips))[:most], len(flips))
        moved: Bools = genomes[genome] ^ flips[move]
        return moved

    def around(self, leaders: Bools, misses: Bools, others: Bools) -> Bools:
        """Changes of up to two debts to `leaders` and `misses`, and up to four to `others` where they fill the loan."""
        flips, weights = self._moves()
        single = np.eye(leaders.shape[1], dtype=bool)
        found = [
            leaders[0] ^ single,
            self._moved(leaders, flips, _SCORED),
            self._moved(misses, flips, 40 * len(single)),
        ]
        if len(others):
            found.append(self._fills(others, flips, weights, self._room_for_debts(others)))
        return np.concatenate(found)

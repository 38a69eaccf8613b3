"""`advise` and `ask`: the search, the mining of its traces, the proof, and all that is said about the result."""

from collections.abc import Sequence

from refi_advisor.analysis.best_package import DEFAULT_TIME_LIMIT, Budget, Solved, check_seed, solve_case, with_choices
from refi_advisor.analysis.differences import Difference, difference
from refi_advisor.analysis.no_package.way_forward import way_forward
from refi_advisor.analysis.notices import notices
from refi_advisor.analysis.options.alternatives import alternatives, cliffs
from refi_advisor.analysis.phrases import counted, joined
from refi_advisor.analysis.results import Advice, Answer, SearchSummary, Solution
from refi_advisor.analysis.sensitivity.tradeoffs import Eased, ease, limits, objective_of, reduced_costs, shadow_price
from refi_advisor.analysis.today.comparison import against_today, monthly_today
from refi_advisor.analysis.what_if.changes import Change, DecideDebt, apply_changes, in_order, restated
from refi_advisor.analysis.what_if.grammar import parse_question
from refi_advisor.finance.money import pct, usd
from refi_advisor.model.compiled import compile_model
from refi_advisor.model.easing import EASINGS
from refi_advisor.model.package import Package
from refi_advisor.schema import Scenario
from refi_advisor.solve.proof import prove_best, prove_reversals
from refi_advisor.solve.ranking import Finding, Ranking
from refi_advisor.solve.search import search


def _some_of(paid: int, total: int, thing: str) -> str:
    if paid < total:
        return f"{paid} of {counted(total, thing)}" if paid else ""
    return {0: "", 1: f"the {thing}", 2: f"both {thing}s"}.get(total, f"all {total} {thing}s")


def describe_package(scenario: Scenario, package: Package) -> str:
    """One plain sentence."""
    mortgages = _some_of(len(package.mortgages_paid), len(scenario.mortgages), "mortgage")
    payoffs = [part for part in (mortgages, _some_of(len(package.debts_paid), len(scenario.debts), "debt")) if part]
    deeds = [f"pays off {joined(payoffs)}"] if payoffs else []
    if package.cash_out >= 1:
        deeds.append(f"gives {usd(package.cash_out)} in cash")
    deeds.append(f"takes the monthly outlay from {usd(monthly_today(scenario))} to {usd(package.total_monthly)}")
    rate = pct(package.rate_pct) + (" (a sample rate)" if package.sample_pricing else "")
    told = f"{', '.join(deeds[:-1])}, and {deeds[-1]}" if len(deeds) > 1 else deeds[0]
    return f"A loan of {usd(package.loan_amount)} at {rate} {told}."


def _headline(solved: Solved) -> str:
    if solved.deal:
        return describe_package(solved.model.scenario, solved.deal.package)
    return "No package qualifies." if solved.finding.proven else "No package was found, though one may exist."


def _prove_all(solved: Solved, mined: Ranking, budget: Budget) -> tuple[Solved, dict[int, Finding], list[Eased]]:
    model, best, trace = solved.model, solved.finding, mined.pool
    eased = [ease(solved, easing, trace, mined.best(), budget.proof_until(0.78)) for easing in EASINGS.values()]
    pool = with_choices(model, solved.pool, *(each.finding.choice for each in eased))
    findings: dict[int, Finding] = {}
    if best.choice:
        known = mined.reversals(best.choice.paid)
        known = Ranking(model, with_choices(model, pool[len(trace) :], *known.values())).reversals(best.choice.paid)
        findings = prove_reversals(model, best, known, budget.proof_until(0.82))
        pool = with_choices(model, pool, *(each.choice for each in findings.values()))
    # Where the proof ran out of time, a side question may have come upon a better package.
    found = Ranking(model, pool[len(trace) :])
    if (better := found.best()) and (best.choice is None or better.standing < best.choice.standing):
        best = Finding(better, best.bound)
        pool = with_choices(model, pool, *mined.reversals(better.paid).values())
        reversals = Ranking(model, pool[len(trace) :]).reversals(better.paid)
        findings = {index: Finding(choice, best.bound) for index, choice in reversals.items()}
        solved = Solved(model, best, pool)
        eased = [each.beside(solved) for each in eased]
    return Solved(model, best, pool), findings, eased


def _advise(scenario: Scenario, seed: int, budget: Budget, algorithm: str) -> Advice:
    model = compile_model(scenario)
    run = search(model, check_seed(seed), budget.until(0.25), algorithm)
    mined = Ranking(model, run.sets)
    finding = prove_best(model, mined.best(), budget.proof_until(0.7))
    solved, findings, eased = _prove_all(
        Solved(model, finding, with_choices(model, run.sets, finding.choice)), mined, budget
    )
    deal, choice = solved.deal, solved.finding.choice
    prices = [shadow_price(solved, each) for each in eased]
    return Advice(
        **dict(solved.solution()),
        name=scenario.name,
        program=scenario.program.name,
        goal=scenario.goal.kind,
        summary=_headline(solved),
        search=SearchSummary(
            objective=objective_of(model, mined.best()), evaluations=run.evaluations, algorithm=algorithm, seed=seed
        ),
        limits=limits(deal, prices) if deal else [],
        reduced_costs=reduced_costs(solved, findings, mined.reversals(choice.paid)) if choice else [],
        shadow_prices=prices,
        alternatives=alternatives(solved, budget.proof_until(0.88)),
        cliffs=cliffs(solved, budget.proof_until(0.9)),
        today=against_today(scenario, deal.package) if deal else None,
        way_forward=None if deal else way_forward(solved, budget),
        notices=notices(scenario, deal.package if deal else None),
    )


def advise(
    scenario: Scenario,
    seed: int = 0,
    proof: bool = True,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    algorithm: str = "two-population",
) -> Advice:
    """The best package, and what every alternative would cost. What `time_limit` cuts short is marked unproven."""
    return _advise(scenario, seed, Budget(time_limit, proof), algorithm)


def _compared(
    scenario: Scenario, changes: list[Change], before: Solution, after: Advice
) -> tuple[Difference | None, str]:
    if after.package is None or after.objective is None:
        return None, " ".join([after.summary, *(after.way_forward.reasons if after.way_forward else [])])
    if before.package is None or before.objective is None:
        return None, f"That gives a package. {after.summary}"
    moved = after.objective - before.objective if after.goal == scenario.goal.kind else None
    asked = frozenset(change.debt for change in changes if isinstance(change, DecideDebt))
    change = difference(scenario, before.package, after.package, moved, asked)
    return (
        change,
        "That changes nothing: the best package stays as it is." if before.package == after.package else change.summary,
    )


def ask(
    scenario: Scenario,
    question: str | Sequence[Change],
    seed: int = 0,
    proof: bool = True,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    algorithm: str = "two-population",
) -> Answer:
    """Answer a what-if question, given in words or as typed changes. Raises InputError unless all is understood."""
    changes = in_order(parse_question(question, scenario) if isinstance(question, str) else question)
    changed, budget = apply_changes(scenario, changes), Budget(time_limit, proof)
    before = solve_case(scenario, seed, Budget(time_limit / 3, proof)).solution()
    after = _advise(changed, seed, budget, algorithm)
    change, answer = _compared(scenario, changes, before, after)
    understood = restated(changes, changed)
    return Answer(**dict(after), understood=understood, changes=changes, change=change, answer=answer, before=before)

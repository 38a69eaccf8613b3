"""What is said around the tables: the recommendation in two words, the warnings, and the alternatives."""

from refi_advisor.analysis.notices import Notice
from refi_advisor.analysis.results import Advice
from refi_advisor.presentation.objectives import amount_in
from refi_advisor.presentation.tables import marked

NOTICE_TITLES = {"warning": "Warnings", "assumption": "Assumptions", "not_checked": "Not checked"}
# These leave the advice as it is. A kind that is not listed is shown at once.
_CAN_WAIT = {
    *("sample_pricing", "old_fee_caps", "old_limits", "never_paid"),
    *("dti_condition", "reserves", "state_benefit_test"),
    *("cheap_debt", "nearly_paid"),
}
# These matter only if the loan is taken.
_ABOUT_THE_LOAN = {
    *("qm_cap", "high_cost", "third_lien", "texas_homestead", "money_to_bring"),
    *("burdensome_debt", "servicer_statement", "judgment_plan"),
    *("interest_only", "floating_rate", "cheap_mortgage", "paid_though_marked"),
}


def verdict(advice: Advice) -> str:
    if advice.recommendation is None:
        return "No loan qualifies" if advice.status == "infeasible" else "No loan was found"
    if advice.recommendation == "do_nothing":
        return "Do nothing"
    is_second = advice.package is not None and advice.package.purpose == "second"
    return "Add a second loan" if is_second else "Refinance"


def scope_of(advice: Advice) -> str:
    """Best at what and among what. Where that is not proven, how far off it can be."""
    if advice.status != "feasible" or advice.gap is None:
        return advice.scope
    return f"{advice.scope} No package beats it by more than {amount_in(advice.goal, advice.gap)}."


def _changes_the_advice(advice: Advice, notice: Notice) -> bool:
    if notice.level != "warning" or notice.kind in _CAN_WAIT:
        return False
    return advice.recommendation != "do_nothing" or notice.kind not in _ABOUT_THE_LOAN


def urgent_warnings(advice: Advice) -> list[str]:
    """Those to read before acting on the recommendation: a doubtful entry, or a loan that may not be made."""
    return [notice.text for notice in advice.notices if _changes_the_advice(advice, notice)]


def other_notices(advice: Advice) -> dict[str, list[str]]:
    """All the rest, under their titles."""
    rest = [notice for notice in advice.notices if not _changes_the_advice(advice, notice)]
    return {title: [each.text for each in rest if each.level == level] for level, title in NOTICE_TITLES.items()}


def alternative_sentences(advice: Advice) -> list[str]:
    """The near-ties, the other ways to share the loan between debts and cash, and the price cliffs."""
    others = [each for each in advice.alternatives if each.merit != "best"]
    return [
        *(f"{marked(each.label, each.proven)}: {each.change.summary}" for each in others),
        *(f"{marked(each.summary.removesuffix('.'), each.proven)}. {each.change.summary}" for each in advice.cliffs),
    ]

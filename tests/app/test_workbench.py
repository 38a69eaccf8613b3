import re

import pytest

from refi_advisor.analysis.advice import advise
from refi_advisor.app.case_data import blank_case
from refi_advisor.app.field_specs import spec_at, specs
from refi_advisor.app.shell import PAGES
from refi_advisor.app.uploads import PENDING, Pending
from refi_advisor.app.wording import to_json
from refi_advisor.formats.proposal import read_proposal, render_proposal
from refi_advisor.schema import Scenario, validate
from refi_advisor.store.cases import SET_ASIDE
from tests.app.pages import Tab, sample

TABS = {
    "what_if": {"what_if_tab": ["Each debt", "What would help"]},
    "options": {"options_tab": ["Alternatives", "Programs", "Rate ladder", "Over time"]},
    "program": {"program_tab": ["Rates", "Terms and fees", "Limits", "Adjustments", "Rules"]},
    "search": {"search_tab": ["Convergence", "Trace", "Estimates and proof"]},
}
JARGON = re.compile(r"objective|feasib|constraint|optimi[sz]|optimum|population|slack|genetic", re.IGNORECASE)


def every_view(tab, pages=PAGES):
    for page in pages:
        for state in [{key: name} for key, names in TABS.get(page, {}).items() for name in names] or [{}]:
            yield page, tab.visit(page, **state)


def opened(store, name, page):
    return Tab(store.create(sample(name)), page)


def test_one_click_shows_a_solved_sample_and_looking_again_saves_no_second_copy(store):
    tab = Tab().click("See a sample")
    assert advise(validate(sample("card-consolidation"))).summary in tab.text
    assert "Proven best" in tab.text
    assert "Sample pricing" in tab.text
    tab.visit("start").click("See a sample")
    assert len(store.search()) == 1


NO_DEBTS = {
    "borrower": {"monthly_income": 9000, "credit_score": 760},
    "property": {"appraised_value": 400_000},
    "cash_requested": 80_000,
    "program": "conventional-30",
}


@pytest.mark.parametrize("data", ["soofi", "income-too-low", "lowest-cost", NO_DEBTS, blank_case()], ids=range(5))
def test_every_page_works_saves_nothing_and_spares_the_officer_jargon(store, data):
    saved = store.create(sample(data) if isinstance(data, str) else data)
    for page, tab in every_view(Tab(saved)):
        assert tab.app.title[0].value == PAGES[page][0]
        assert page == "search" or not JARGON.search(tab.text)
    assert store.get(saved.case_id).revision == 1


def leaves(model, path=()):
    for name, spec in specs(model).items():
        yield from leaves(spec.inner, (*path, name)) if spec.kind == "section" else [(*path, name)]


def test_every_schema_field_is_reachable(store):
    reached = set()

    def note(tab):
        grids = {each.proto.id.rsplit("-", 1)[-1]: each.value for each in tab.app.dataframe}
        for binding in tab.case.bindings.values():
            if binding.path == ("program", "rates"):
                assert list(grids[binding.key].columns[:2]) == ["ltv", "0"]
                reached.update({(*binding.path, "ltv_up_to_pct"), (*binding.path, "rate_pct")})
            elif spec_at(binding.path).kind != "section":
                reached.add(binding.path)
            elif binding.key in grids:
                reached.update((*binding.path, column) for column in grids[binding.key].columns)

    for _, tab in every_view(opened(store, "card-consolidation", "case"), ["program", "case"]):
        note(tab)
    tab.widget("toggle", "More columns").set_value(True)
    note(tab.run())
    note(opened(store, "soofi", "program"))
    assert set(leaves(Scenario)) - reached == {("format_version",)}


def test_a_half_filled_case_is_saved_with_its_faults_beside_the_fields(store):
    tab = Tab().click("New case").visit("case")
    tab.type("Gross monthly income", "$7,500.50").type("Appraised value", "lots").type("Credit score", "9000")
    data = store.search()[0].data
    assert data["borrower"] == {"monthly_income": 7500.5, "credit_score": "9000"}
    assert "Must be 850 or less" in tab.text
    assert "'lots' cannot be read as a number" in tab.text
    again = Tab(store.search()[0], "case")
    assert again.widget("text_input", "Appraised value").value == "lots"
    assert "Appraised value: 'lots' cannot" in again.visit("recommendation").text


def test_the_answer_follows_an_edit(store):
    tab = opened(store, "soofi", "case")
    assert "$142,500 loan" in tab.text
    assert "$147,250 loan" in tab.type("Appraised value", "155,000").text  # 95% of it.


def test_an_optional_choice_can_be_cleared(store):
    tab = opened(store, "veteran-cash-out", "case")
    assert tab.widget("selectbox", "VA status").value == tab.case.data["borrower"]["va_status"]
    assert "va_status" not in tab.choose("VA status", None).case.data["borrower"]


@pytest.mark.parametrize("fix", range(4))
def test_each_fix_gives_its_package_in_one_click_and_can_be_undone(store, fix):
    promised = advise(validate(sample("income-too-low"))).way_forward.fixes[fix].package
    tab = opened(store, "income-too-low", "recommendation").click(key=f"fix-{fix}")
    assert advise(tab.case.scenario).package == promised
    assert tab.case.data["program"] == "conventional-30"
    assert "No package qualifies" in tab.click("Undo").text
    assert store.get(tab.case.id).data == sample("income-too-low")


def test_a_tried_debt_stands_beside_the_base_and_once_adopted_stays_in_sight(store):
    tab = opened(store, "soofi", "what_if")
    assert "If paid: $520 less a month, $3 more cash and $3 less debt paid off." in tab.text
    assert "Monthly outlay | $2,873.16 | **$2,353.16**" in tab.click(key="try-6").text
    assert store.get(tab.case.id).revision == 1
    later = Tab(store.get(tab.click("Adopt").case.id), "recommendation")
    assert "to $2,353.16" in later.text
    assert "to $2,873.16" in later.click("Decided: pay off debt 6").text


def test_a_typed_question_is_restated_or_refused_and_lapses_with_an_edit(store):
    tab = opened(store, "soofi", "what_if")
    tab.widget("text_input", "Question").set_value("pay off debt 99")
    assert "no debt 99" in tab.click("Ask").text
    tab.widget("text_input", "Question").set_value("what if the appraisal comes in at $155k")
    assert "An appraisal of $155,000." in tab.click("Ask").text
    assert "An appraisal of" not in tab.visit("case").type("Cash wanted", "1").visit("what_if").text


def test_todays_rate_moves_the_ladder_and_its_chosen_row(store):
    tab = opened(store, "card-consolidation", "options").visit("options", options_tab="Rate ladder")
    tab.widget("selectbox", "Row to quote").set_value(6.125)
    tab.run().visit("case").type("Today's rate", "6.875")
    assert tab.case.data["quote"] == {"todays_rate_pct": 6.875, "rate_pct": 6.625}
    assert "at 6.625% (sample)" in tab.text


def test_an_edited_program_is_saved_for_other_cases(store):
    tab = opened(store, "card-consolidation", "program").visit("program", program_tab="Terms and fees")
    tab.type("Other fees", "250").type("Save as", "Ours").click("Save program")
    other = opened(store, "lowest-cost", "case").choose("Program", "Ours (saved)")
    assert other.case.data["program"] == {"based_on": "conventional-30", "fees": 250, "name": "Ours"}


def test_two_tabs_never_overwrite_each_other_silently(store):
    first = opened(store, "soofi", "case")
    second = Tab(store.get(first.case.id), "case")
    first.type("Cash wanted", "1000")
    second.type("Cash wanted", "2000")
    assert "changed in another tab" in second.text
    assert second.widget("text_input", "Cash wanted").value == "1,000"
    kept = [(each.note, each.data["cash_requested"]) for each in store.versions(first.case.id)]
    assert kept == [(SET_ASIDE, 2000), ("", 1000), ("Created", 25000)]
    second.click("Use my version")
    assert first.run().widget("text_input", "Cash wanted").value == "2,000"


def test_an_edit_to_a_case_deleted_elsewhere_is_kept(store):
    tab = opened(store, "soofi", "case")
    store.delete(tab.case.id)
    tab.type("Cash wanted", "1000")
    assert [each.data["cash_requested"] for each in store.search()] == [1000]


def test_cases_are_searched_duplicated_restored_and_deleted(store):
    saved = store.create(sample("soofi"))
    store.create(sample("lowest-cost"))
    tab = Tab(saved, "case").type("Cash wanted", "5").visit("history")
    assert "Changed: Cash wanted" in tab.text
    assert tab.click(key="restore-1").case.data == saved.data
    assert "cheap debts" not in tab.visit("start").type("Search", "soofi").text
    tab.click(key=f"copy-{saved.case_id}").visit("start").click(key=f"delete-{saved.case_id}")
    assert [each.data["name"] for each in store.search("soofi")] == ["Soofi (copy)"]
    assert Tab(saved).case is None


def test_a_proposal_with_a_what_if_is_reproduced_from_its_record(store):
    tab = opened(store, "soofi", "search")
    tab.widget("number_input", "Seed").set_value(7)
    tab.run().visit("what_if").click(key="try-1").click("Add to proposal").visit("proposal")
    tab.widget("text_input", "Your name").set_value("Sample Officer Muñoz")
    (saved,) = store.proposals(tab.click("Make the PDF").case.id)
    record = read_proposal(to_json(saved.record))
    assert (record.seed, record.officer.name, record.options[1].label) == (7, "Sample Officer Muñoz", "Pay off debt 1")
    assert render_proposal(record).pdf == saved.pdf
    assert "has changed since" not in tab.text
    assert "has changed since" in tab.visit("case").type("Cash wanted", "1").visit("proposal").text


def reviewing(tab, content):
    tab.app.session_state[PENDING] = Pending("file", content)
    return tab.visit("importing")


def test_an_import_is_remapped_and_merged_into_the_open_case(store):
    tab = reviewing(opened(store, "soofi", "start"), b"Creditor,Balance,Payment,Payoff quote\nVisa,1000,50,1012.5\n")
    tab.choose("Balance", "Payoff quote").click("Add to this case")
    assert tab.case.data["debts"][16].items() >= {"name": "Visa", "balance": 1012.5, "monthly_payment": 50}.items()


def test_a_credit_report_waits_until_its_mortgages_are_placed(store, request):
    tab = reviewing(Tab(), (request.config.rootpath / "tests/formats/files/credit_report.xml").read_bytes())
    assert "--" not in tab.text
    assert "Start a new case" not in [button.label for button in tab.app.button]
    for radio, where in zip(tab.app.radio, ["This property", "Another"], strict=True):
        radio.set_value(where)
    data = tab.run().click("Start a new case").case.data
    assert [each["balance"] for each in data["mortgages"]] == [150_000]
    assert [each["balance"] for each in data["debts"] if each.get("preference") == "must_keep"] == [20_000]


def test_a_pasted_rate_sheet_replaces_the_sample_ladder(store):
    tab = opened(store, "card-consolidation", "importing")
    tab.app.text_area[0].set_value("Rate\tPrice\n6.500\t99.500\n6.625\t100.000\n6.750\t100.375")
    tab.click("Read it").click("Add to this case").visit("recommendation")
    assert tab.case.data["program"]["based_on"] == "conventional-30"
    assert "at 6.625% pays off" in tab.text
    assert "Sample pricing" not in tab.text

import datetime
import io
import json
import re
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pypdf import PdfReader

from benchmarks.made_up import made_up_case
from refi_advisor.analysis.advice import advise
from refi_advisor.analysis.best_package import best_package
from refi_advisor.analysis.notices import DISCLAIMER
from refi_advisor.analysis.options.compare import under_program
from refi_advisor.analysis.what_if.changes import BringCash, SetFigure, SetTerm, ShiftRates, apply_changes
from refi_advisor.errors import InputError
from refi_advisor.formats.proposal import default_options, make_proposal, read_proposal, render_proposal
from refi_advisor.schema import load_program, load_sample, sample_names, validate

OFFICER = {"name": "Sample officer", "nmls": "NMLS #123456"}


def solved(scenario, label="Best"):
    return label, scenario, best_package(scenario, time_limit=1).package


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def printed_pages(options, **details):
    return pages_of(render_proposal(make_proposal(options, OFFICER, **details)).pdf)


def named(*names):
    data = load_sample("card-consolidation").model_dump()
    for debt, name in zip(data["debts"], names, strict=False):
        debt["name"] = name
    return validate(data)


def test_soofi_shows_the_known_optimum_and_its_cheaper_near_tie():
    scenario = load_sample("soofi")
    first, second = printed_pages(default_options(scenario, advise(scenario)), date=datetime.date(2026, 3, 4))
    assert "Prepared for Soofi March 4, 2026 Sample officer NMLS ID 123456" in first
    assert "Total each month $5,133.00 $2,873.16 $2,353.16" in first
    assert "Loan amount $142,500.00 $142,500.00" in first
    assert "Sample pricing" not in first
    assert re.findall(r"Debt (\d+) \S+ \S+ \S+ Pay off", second) == ["3", "4", "9", "11", "13", "15"]
    assert "interest only: all $142,500 is still owed" in second
    assert "assumed rates: 15% for debts 1 to 16" in second


@pytest.mark.parametrize("name", [name for name in sample_names() if name != "income-too-low"])
def test_every_sample_gives_two_pages_with_the_disclaimer_once(name):
    scenario = load_sample(name)
    printed = render_proposal(make_proposal(default_options(scenario, advise(scenario)), OFFICER))
    text = " ".join(pages := pages_of(printed.pdf))
    assert (len(pages), text.count(DISCLAIMER), printed.notes) == (2, 1, [])
    assert ("Sample pricing" in text) == scenario.program.sample_pricing
    assert "Enter " not in text


def test_advice_against_refinancing_is_on_the_first_page():
    first, second = printed_pages([solved(load_sample("do-not-refinance"))])
    assert "The best advice is not to take this loan." in first and "gives up the 2.875% rate" in second


def column_amounts(text, start, end):
    """The last amount of each row between two labels: the last option's column."""
    section = text[text.index(start) : re.search(rf"{end}( \$[\d,.]+)+", text).end()]
    runs = re.findall(r"(?:-?\$[\d,]+\.\d\d ?)+", section)
    return [round(100 * float(re.sub(r"[$,]", "", run.split()[-1]))) for run in runs]


def test_the_printed_rows_add_up_with_insurance_a_premium_and_cash_brought():
    base = load_sample("keep-the-low-rate")
    fha = apply_changes(under_program(base, load_program("fha-30")), [BringCash(amount=5000)])
    first, _ = printed_pages([solved(base), solved(fha)])
    for start, end, rows in (("Each month", "Total each month", 5), ("Pays off mortgages", "Loan amount", 6)):
        *parts, total = column_amounts(first, start, end)
        assert (len(parts), sum(parts)) == (rows, total)


def test_a_what_if_option_shows_what_it_assumes_whatever_its_label():
    base = load_sample("card-consolidation")
    hoped = apply_changes(base, [SetFigure(figure="appraised_value", to=500_000), ShiftRates(by_pct=-0.5)])
    _, second = printed_pages([solved(base), solved(hoped, "Better")])
    assert "Option B: The figures rest on a home value of $500,000" in second
    assert "Option B: The program's rates, costs, term or limits are taken to differ" in second


def test_sample_pricing_is_marked_on_just_the_options_that_have_it():
    base = load_sample("card-consolidation")
    own = load_program({"based_on": "conventional-30", "ladder": [{"rate_pct": 6.5, "points_pct": 0}]})
    first, _ = printed_pages([solved(under_program(base, own)), solved(base)])
    assert "The rates and fees of option B are made-up" in first
    assert re.search(r"APR 6\.5% / [\d.]+% [\d.]+% / [\d.]+%\* Term", first)


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_accented_names_print_from_an_embedded_font(form):
    names = ["Łukasz Wężyk-Żółć", "Nguyễn Thị Phượng", "İpek Işıkoğlu", "Søren Müller", "Жанна Ωμέγα"]  # noqa: RUF001
    typed = [unicodedata.normalize(form, name) for name in names]
    printed = render_proposal(make_proposal([solved(named(*typed))], {"name": typed[0], "nmls": "1"}, client=typed[1]))
    first, second = pages_of(printed.pdf)
    assert all(name in second for name in names) and names[0] in first and names[1] in first
    assert printed.notes == []
    fonts = PdfReader(io.BytesIO(printed.pdf)).pages[0]["/Resources"]["/Font"].values()
    assert {"/FontFile2" in font.get_object().get("/FontDescriptor", {}) for font in fonts} == {True}


def test_characters_that_cannot_be_printed_are_named():
    printed = render_proposal(make_proposal([solved(named("Bank \u05e9"))], OFFICER, client="Sample 王"))
    first, second = pages_of(printed.pdf)
    assert "Sample \ufffd" in first and "could not be printed" in second
    assert "王 (U+738B), \u05e9 (U+05E9)" in printed.notes[0]


def test_users_text_stays_text():
    odd = "![x](/x.png) $5 *a* <b> &amp;"
    first, second = printed_pages([solved(named(odd), '<img src="x"/>')], client="</para>(a)\\\x00\nb")
    assert odd in second and '<img src="x"/>' in first and "</para>(a)\\ b" in first


def crowded_case():
    data = made_up_case("roomy", 200, 1)
    data["borrower"]["monthly_income"] *= 2
    data["mortgages"] += [{"name": "W" * 200, "balance": 100, "monthly_payment": 5}] * 19
    for number, debt in enumerate(data["debts"]):
        debt["name"] = f"{'A very long name ' * 11}{7000 + number}"
    return data


def test_200_debts_with_long_names_all_stand_on_two_pages():
    scenario = validate(crowded_case())
    options = [solved(apply_changes(scenario, [SetTerm(months=n)]), "W" * 200) for n in (360, 240, 180)]
    pages = pages_of(render_proposal(make_proposal(options, {"name": "W" * 200}, client="M" * 200)).pdf)
    assert len(pages) == 2 and "Not checked here" in pages[1]
    for number, debt in enumerate(scenario.debts):
        marks = [
            c if number + 1 in each[2].debts_paid else "\N{EN DASH}" for c, each in zip("ABC", options, strict=True)
        ]
        assert f"…{7000 + number} ${debt.balance:,.2f} {' '.join(marks)}" in pages[1]


def test_remarks_cut_for_room_are_owned_up_to():
    data = made_up_case("roomy", 3, 1)
    data["program"]["not_checked"] = [f"Rule {number} " + "word " * 110 for number in range(50)]
    printed = render_proposal(make_proposal([solved(validate(data))], OFFICER))
    assert "no room for 35 more points" in pages_of(printed.pdf)[1]
    assert "shortened" in printed.notes[0]


def test_a_home_with_nothing_owed_gets_a_proposal():
    data = made_up_case("roomy", 0, 1) | {"mortgages": [], "cash_requested": 50_000}
    assert "no mortgage or debt" in printed_pages([solved(validate(data))])[1]


def test_a_record_gives_the_same_bytes_in_any_thread():
    scenario = load_sample("veteran-cash-out")
    proposal = make_proposal(default_options(scenario, advise(scenario, 7)), OFFICER, seed=7)
    record = json.loads(proposal.to_json())
    case = record["options"][0]["scenario"]
    assert (record["seed"], case["as_of"]) == (7, record["date"]) and case["program"]["ladder"]
    with ThreadPoolExecutor(3) as pool:
        again = pool.map(render_proposal, [read_proposal(proposal.to_json())] * 3)
    assert {each.pdf for each in again} == {render_proposal(proposal).pdf}


def test_a_stored_version_1_record_still_prints_its_figures():
    proposal = read_proposal((Path(__file__).parent / "version_1.proposal.json").read_bytes())
    first, _ = pages_of(render_proposal(proposal).pdf)
    # 100,000 over 30 years at 6% is the textbook 599.55.
    assert "New loan payment $599.55" in first and "Loan amount $100,000.00" in first


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        (lambda r: r["options"][0]["package"].update(monthly_payment=1), "do not follow"),
        (lambda r: r["options"][0]["package"].update(loan_amount=float("nan")), "do not follow"),
        (lambda r: r["options"][0]["package"].update(debts_paid=[99]), "do not follow"),
        (lambda r: r["options"][0]["scenario"].update(program="other.json"), "cannot be opened"),
        (lambda r: r.update(options=r["options"] * 4), "1 to 3"),
        (lambda r: r.update(options=[]), "1 to 3"),
        (lambda r: r.update(proposal_version=2), "upgrade"),
        (lambda r: r.pop("proposal_version"), "not a proposal's record"),
        (lambda r: r["officer"].update(nmls="12x"), "officer, nmls: must be up to 12 digits"),
    ],
)
def test_a_record_that_does_not_hold_is_refused(edit, complaint):
    record = json.loads(make_proposal([solved(load_sample("soofi"))]).to_json())
    edit(record)
    with pytest.raises(InputError, match=complaint):
        read_proposal(json.dumps(record))


def test_options_of_different_clients_are_refused():
    with pytest.raises(InputError, match="option B: its debts"):
        make_proposal([solved(load_sample("soofi")), solved(load_sample("lowest-cost"))])

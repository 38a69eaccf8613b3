import contextlib
import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refi_advisor.cli import main
from refi_advisor.errors import InputError
from refi_advisor.formats.importing import import_bytes
from refi_advisor.schema import validate
from tests.formats.sheets import FILES, figures, read, workbook

SEEDED = settings(derandomize=True, deadline=None, max_examples=120, database=None)
SAMPLES = [path.read_bytes() for path in sorted(FILES.iterdir())]
CENTS = st.integers(0, 99_999_999)


def test_command(capsys):
    assert main(["import", str(FILES / "credit_report.xml"), "--on-property", "1"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert {"scenario", "missing", "notes"} <= set(printed)
    assert [owed["balance"] for owed in printed["scenario"]["mortgages"]] == [150000]
    assert main(["import", str(FILES / "debts.csv"), "--column", "balance=Balanse"]) == 2
    assert "did you mean 'Balance'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\xd0\xcf\x11\xe0", r"\.xls"),
        (b'{"borrower": {}}', "JSON"),
        (b"<html><table>", "web page"),
        (bytes(range(256)), "text"),
        (b"a" * 20_000_001, "20 MB"),
    ],
    ids=lambda value: repr(value[:8]),
)
def test_wrong_file_is_named(content, cause):
    with pytest.raises(InputError, match=cause):
        import_bytes(content)


@SEEDED
@given(
    debts=st.lists(st.tuples(CENTS, st.none() | CENTS), min_size=1, max_size=6),
    marks=st.sampled_from([",.", ".,", " ,", "\xa0,", "'."]),
    money=st.sampled_from(["{}", "${}", "{} $", "-${}", "(${})", "{}-"]),
    separator=st.sampled_from(",;\t|"),
    order=st.permutations(range(4)),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.booleans(),
    total=st.booleans(),
)
def test_any_spelling_of_a_list_reads_the_same(debts, marks, money, separator, order, encoding, title, total):
    def written(cents):
        return "" if cents is None else money.format(f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks)))

    rows = [["Creditor", "CREDIT LIMIT", "current_balance", "Min. payment"]]
    rows += [[f"Card, no. {at}", written(500), written(owed), written(paid)] for at, (owed, paid) in enumerate(debts)]
    rows += [["Total", "", written(sum(owed for owed, _ in debts)), ""]] * total
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [["Debts, 2026"], []] * title + [[r[at] for at in order] for r in rows]
    )
    expected = [(owed / 100, None if paid is None else paid / 100) for owed, paid in debts]
    assert figures(import_bytes(text.getvalue().encode(encoding))) == expected


@SEEDED
@given(
    eighths=st.lists(st.integers(16, 96), min_size=2, max_size=12, unique=True),
    as_price=st.booleans(),
    rate=st.sampled_from(["{0:.3f}", "{0:g}%", "{1:.5f}"]),
    separator=st.sampled_from([",", ";", "\t", " ", "   "]),
    headed=st.booleans(),
)
def test_any_spelling_of_a_ladder_reads_the_same(eighths, as_price, rate, separator, headed):
    points = {eighth / 8: (50 - eighth) / 8 for eighth in eighths}
    rows = [(rate.format(at, at / 100), f"{100 - cost if as_price else cost:.3f}") for at, cost in points.items()]
    ladder = read("\n".join(map(separator.join, [("Rate", "30 Day")] * headed + rows))).scenario["program"]["ladder"]
    assert [(row["rate_pct"], row["points_pct"]) for row in ladder] == sorted(points.items())


def check_draft_or_refusal(content):
    """Whatever is read must be valid once its gaps are filled."""
    with contextlib.suppress(InputError):
        scenario = import_bytes(content).scenario
        content = None
    if content is None:
        blank = {"balance": 0, "monthly_payment": 0}
        validate(
            scenario
            | {key: [blank | owed for owed in scenario.get(key, [])] for key in ("debts", "mortgages")}
            | {
                "borrower": {"monthly_income": 1, "credit_score": 700} | scenario.get("borrower", {}),
                "property": {"appraised_value": 1} | scenario.get("property", {}),
                "program": {"based_on": "conventional-30"} | scenario.get("program", {}),
            }
        )


@SEEDED
@given(st.sampled_from([*SAMPLES, workbook(Debts=[["Name", "Balance"], ["A", 1]])]), st.data())
def test_damaged_file_is_read_validly_or_refused(content, data):
    at = data.draw(st.integers(0, len(content)))
    patch = data.draw(st.binary(max_size=3) | st.text('09,.-%"\n;e', max_size=4).map(str.encode))
    check_draft_or_refusal(content[:at] + patch + content[at + data.draw(st.integers(0, 9)) :])


WORDS = ["", "Name", "Balance", "Payment", "APR", "Rate", "Price", "30", "LTV", "Total", "Mortgage", "#", "par", "any"]
NUMBERS = ["0", "-1", "0.05", "6.125", "80", "99.5", "1,234", "100000", "1e99", "60%", "<80", "100k+", "N/A"]


@settings(SEEDED, max_examples=300)
@given(
    st.sampled_from(["", "Name;Balance;Payment;APR", "Rate;Price", "LTV;100000;any"]),
    st.lists(st.lists(st.sampled_from(WORDS + NUMBERS * 2), max_size=4), max_size=5),
)
def test_any_table_is_read_validly_or_refused(header, rows):
    check_draft_or_refusal("\n".join([header, *map(";".join, rows)]).encode())

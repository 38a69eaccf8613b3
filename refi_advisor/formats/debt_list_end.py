"""Where a list of debts ends. Spreadsheets put settings, results and schedules below it, in the same columns."""

import re
from dataclasses import dataclass, field

from refi_advisor.formats.cell_numbers import is_figure, says_nothing, whole_amount
from refi_advisor.formats.debt_headers import Header, has_figures
from refi_advisor.formats.debt_kinds import kind_of_name, kind_of_type, lien_of
from refi_advisor.formats.debt_rows import FIGURES, Entry, is_plain_total
from refi_advisor.formats.privacy import quoted
from refi_advisor.formats.reading import Reading
from refi_advisor.formats.running_balances import is_running_balance
from refi_advisor.formats.table import words

_MOST_NAMED = 8
_HEADING = re.compile(
    r"\b(?:balances?|interest|principal|payments?|months?|years?|dates?|order|amounts?|values?|costs?|totals?|"
    r"payoff|snowball|avalanche|category|budget(?:ed)?|actual|period|strategy|saved)\b"
)
_CREDITORS = re.compile(r"\b(?:creditor|lender|debt|loan|card|owed to|liabilit)")
_SETTING = re.compile(
    r"\b(?:budget|snowball|avalanche|strategy|method|extra|additional|income|salary|saved|savings|interest|"
    r"(?:monthly|minimum|min) (?:\w+ )?payments?|months|years|date|debt free|left ?over|available|surplus|progress|"
    r"paid (?:so far|to date)|remaining|starting|goal|emergency fund)\b"
)


@dataclass
class _Part:
    """The rows under one header, or between a total and what follows it."""

    entries: list[Entry] = field(default_factory=list)
    is_another_table: bool = False
    follows_total: bool = False


def _heads_another_table(entry: Entry, is_set_apart: bool) -> bool:
    """Words where the figures belong. One debt may say "varies" there, so the words or a gap must confirm it."""
    texts = [words(cell.text) for cell in entry.row.cells if not says_nothing(cell)]
    if len(texts) < 2 or has_figures(entry.row) or entry.row.is_comment:
        return False
    in_figure_columns = sum(not says_nothing(entry[name]) for name in FIGURES)
    headings = sum(bool(_HEADING.search(text)) for text in texts)
    if _names_a_debt(entry) and not (is_set_apart and headings > 1):
        return False
    if is_set_apart:
        return headings > 1 or in_figure_columns + min(headings, in_figure_columns) > 1
    return in_figure_columns > 0 and headings > 1


def _names_a_debt(entry: Entry) -> bool:
    return bool(kind_of_name(entry.title) or lien_of(entry.title) or kind_of_type(entry["kind"].text))


def _parts(entries: list[Entry]) -> list[_Part]:
    parts = [_Part()]
    for entry in entries:
        part = parts[-1]
        if entry.starts_part:
            parts.append(_Part())
        elif part.is_another_table and entry.follows_debt_title:
            parts.append(_Part(follows_total=True))
        is_first = entry is entries[0] or entry.starts_part
        if not is_first and _heads_another_table(entry, entry.follows_gap or part.follows_total):
            parts.append(_Part(is_another_table=True))
        part = parts[-1]
        part.entries.append(entry)
        if is_plain_total(entry) and not is_first and not part.is_another_table:
            parts.append(_Part(follows_total=True))
    return [part for part in parts if part.entries]


def _restates(rows: list[Entry], earlier: list[Entry]) -> bool:
    """A table of results lists the same debts again. Two accounts at one bank have different balances."""
    names = {words(entry.title) for entry in rows} - {""}
    known = {words(entry.title) for entry in earlier}
    accounts = {(words(entry.title), whole_amount(entry["balance"])) for entry in earlier}
    same_accounts = all((words(entry.title), whole_amount(entry["balance"])) in accounts for entry in rows)
    return bool(names) and names <= known and (same_accounts or len(names) > 1)


def _is_setting(entry: Entry, is_past_the_total: bool) -> bool:
    """A label and its figure, such as "Budget each month, 650"."""
    if is_plain_total(entry) or not entry.title:
        return False
    figures = sum(is_figure(entry[name]) for name in FIGURES)
    if _SETTING.search(words(entry.title)):
        return figures < 2 or not _names_a_debt(entry)
    return is_past_the_total and figures < 2 and not _names_a_debt(entry)


def _span(entries: list[Entry]) -> str:
    first = entries[0].row.place
    return first if len(entries) == 1 else f"{first} to {entries[-1].row.place}"


def _note_left_out(entries: list[Entry], why: str, earlier: list[Entry], reading: Reading) -> None:
    """It is a warning only if a name there is new, and so may be a debt."""
    known = {words(entry.title) for entry in earlier}
    owing = [entry for entry in entries if whole_amount(entry["balance"]) and not is_plain_total(entry)]
    new = [entry for entry in owing if entry.title and words(entry.title) not in known]
    doubtful = [entry for entry in new if not _SETTING.search(words(entry.title))]
    named = ", ".join(f"{quoted(entry.title)} {quoted(entry['balance'].text)}" for entry in new[:_MOST_NAMED])
    text = f"{_span(entries)} was left out: {why}{named and f' ({named})'}."
    if doubtful:
        reading.warn(f"{text} If a debt is there, move it into the list.")
    else:
        reading.note(text)


def _is_vague(header: Header, first: Header) -> bool:
    """ "Category, Amount" and "Year, Principal, Interest" pass for a header only where the list has no better one."""
    if "balance" not in header.guessed or header.labels == first.labels:
        return False
    name = header.labels[header.columns["name"]] if "name" in header.columns else ""
    has_terms = any(field in header.columns and field not in header.guessed for field in ("monthly_payment", "apr_pct"))
    return not (_CREDITORS.search(words(name)) or (name and has_terms))


def _why_not_debts(part: _Part, earlier: list[Entry]) -> str | None:
    rows = [entry for entry in part.entries if has_figures(entry.row) and not is_plain_total(entry)]
    if part.is_another_table:
        return "another table starts there"
    if not earlier or not rows:
        return None
    if rows[0].header is not earlier[0].header and _is_vague(rows[0].header, earlier[0].header):
        return "its header is not that of a list of debts"
    if _restates(rows, earlier):
        return "it lists the same debts again"
    return "it is a schedule or a statement" if is_running_balance(rows) else None


def within_the_list(entries: list[Entry], reading: Reading) -> list[Entry]:
    kept: list[Entry] = []
    for part in _parts(entries):
        if why := _why_not_debts(part, kept):
            _note_left_out(part.entries, why, kept, reading)
            continue
        is_set_apart = part.follows_total
        # A title such as "Other debts", or a total of their own, shows that the rows after a total are more debts.
        goes_on = part.entries[0].follows_debt_title or is_plain_total(part.entries[-1])
        for entry in part.entries:
            is_set_apart = is_set_apart or (entry.follows_gap and bool(kept) and not entry.starts_part)
            if is_set_apart and _is_setting(entry, part.follows_total and not goes_on):
                _note_left_out([entry], "it stands below the list, and is not a debt", kept, reading)
            else:
                kept.append(entry)
    return kept

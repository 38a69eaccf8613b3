"""Client proposal: up to three options as a PDF, each PDF kept with the record that it was made from."""

import streamlit as st

from refi_advisor.analysis.results import Advice
from refi_advisor.app import session
from refi_advisor.app.figures import show_error, side_by_side
from refi_advisor.app.offers import PROPOSED, offers
from refi_advisor.app.open_case import OpenCase
from refi_advisor.app.wording import bullets, file_name, moment, plain, to_json
from refi_advisor.errors import InputError
from refi_advisor.formats.proposal import MAX_OPTIONS, Option, default_options, make_proposal, render_proposal
from refi_advisor.formats.proposal.record import LETTERS
from refi_advisor.schema import Scenario
from refi_advisor.store.cases import SavedProposal

_OFFICER = {
    "name": "Your name",
    "nmls": "Your NMLS number",
    "company": "Company",
    "company_nmls": "Company NMLS number",
    "contact": "Phone or e-mail",
}
_PROFILE, _NOTHING = "officer", "Nothing"


def _candidates(case: OpenCase, scenario: Scenario, advice: Advice) -> dict[str, Option]:
    """The recommended package, then what the officer added from other pages, then the other alternatives."""
    usual, others = default_options(scenario, advice), [Option(o.label, scenario, o.package) for o in offers(advice)]
    found: dict[str, Option] = {}
    for option in [*usual[:1], *case.picks.get(PROPOSED, []), *usual[1:], *others]:
        if all(option.package != known.package for known in found.values()):
            worded = next((each for each in usual if each.package == option.package), option)
            found[f"{worded.label} ({len(found) + 1})" if worded.label in found else worded.label] = worded
    return found


def _choose(candidates: dict[str, Option]) -> dict[str, Option]:
    chosen: dict[str, Option] = {}
    for index, column in enumerate(st.columns(MAX_OPTIONS)):
        title = column.selectbox(f"Option {LETTERS[index]}", [*candidates, _NOTHING], min(index, len(candidates)))
        if title in candidates and candidates[title] not in chosen.values():
            chosen[f"Option {LETTERS[len(chosen)]}"] = candidates[title]
    return chosen


def _make(case: OpenCase, options: list[Option], client: str, officer: dict[str, str]) -> None:
    case.store.put_document("profile", _PROFILE, officer)
    with st.spinner("Making the PDF"):
        proposal = make_proposal(options, officer, client=client, seed=case.seed)
        printed = render_proposal(proposal)
    case.store.add_proposal(case.id, proposal.model_dump(mode="json"), printed.pdf)
    if printed.notes:
        st.warning(bullets(list(printed.notes)))


def _details(case: OpenCase, scenario: Scenario, options: list[Option]) -> None:
    known = case.store.documents("profile").get(_PROFILE, {})
    with st.form("details"):
        cells = [cell for _ in range(3) for cell in st.columns(2)]
        officer = {
            name: cell.text_input(label, known.get(name, ""), max_chars=200, key=f"officer-{name}")
            for cell, (name, label) in zip(cells, _OFFICER.items(), strict=False)
        }
        client = cells[-1].text_input("Prepared for", scenario.name or "", max_chars=200)
        if st.form_submit_button(
            "Make the PDF", type="primary", icon=":material/picture_as_pdf:", disabled=not options
        ):
            try:
                _make(case, options, client, officer)
            except InputError as error:
                show_error(error)


def _saved(case: OpenCase, saved: SavedProposal, *, outdated: bool, newest: bool) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        labels = "; ".join(option["label"] for option in saved.record["options"])
        flag = " :orange-badge[The case has changed since]" * outdated
        st.markdown(f"**{moment(saved.saved_at)}**{flag}  \n:small[{plain(labels)}]", width="stretch")
        st.download_button(
            "Download PDF",
            saved.pdf,
            file_name(case.data, "-proposal.pdf"),
            "application/pdf",
            key=f"pdf-{saved.id}",
            type="primary" if newest and not outdated else "secondary",
            icon=":material/download:",
        )
        st.download_button(
            "Record",
            to_json(saved.record),
            file_name(case.data, ".proposal.json"),
            "application/json",
            key=f"record-{saved.id}",
            type="tertiary",
            help="Its inputs, program and seed. `refi-advisor proposal` prints the same PDF from it.",
        )


def _show(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    if not (candidates := _candidates(case, scenario, advice)):
        st.write("There is no package to propose yet.")
        session.link("recommendation", "See what would give one")
        return
    chosen = _choose(candidates)
    preview, details = st.columns([6, 5], gap="medium")
    with preview:
        if chosen:
            side_by_side({title: option.package for title, option in chosen.items()})
        st.caption("To offer a what-if answer or another program, use “Add to proposal” on its page.")
    with details:
        _details(case, scenario, list(chosen.values()))


def _made_so_far(case: OpenCase) -> None:
    if proposals := case.store.proposals(case.id):
        st.subheader("Proposals made", anchor=False)
    changed = case.store.get(case.id).saved_at
    for index, saved in enumerate(proposals):
        _saved(case, saved, outdated=saved.saved_at < changed, newest=not index)


session.solved_page("Client proposal", _show)
if opened := session.current():
    _made_so_far(opened)

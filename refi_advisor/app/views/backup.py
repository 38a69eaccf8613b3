"""Backup: the officer's cases as one file, and bringing them back from it."""

import tempfile
from functools import partial
from pathlib import Path

import streamlit as st

from refi_advisor.app import session
from refi_advisor.app.figures import show_error
from refi_advisor.app.wording import plain
from refi_advisor.errors import InputError
from refi_advisor.store.backup import backup_name, restore_backup, write_backup
from refi_advisor.store.cases import CaseStore

_ONLY_MISSING = {"Only deleted and damaged cases": True, "Every case, as it was in the backup": False}


def _backup_of(store: CaseStore) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / backup_name()
        write_backup(store.folder, file, store.owner)
        return file.read_bytes()


def _back_up(store: CaseStore) -> None:
    st.subheader("Back up", anchor=False)
    st.write("One file with your cases, their earlier versions and proposals, and your saved programs and rates.")
    st.caption("It holds clients' data and is not encrypted. Keep it on another disk, where only you can read it.")
    st.download_button(
        "Download a backup",
        partial(_backup_of, store),
        backup_name(),
        "application/vnd.sqlite3",
        type="primary",
        icon=":material/download:",
        on_click="ignore",
    )


def _restore(store: CaseStore) -> None:
    st.subheader("Restore", anchor=False)
    upload = st.file_uploader("A backup", label_visibility="collapsed")
    which = st.radio("Bring back", list(_ONLY_MISSING))
    st.caption(
        "Nothing is lost: newer cases stay, and newer edits stay under Earlier versions. "
        "For a larger file, use `refi-advisor restore FILE`."
    )
    if not st.button("Restore", icon=":material/settings_backup_restore:", disabled=upload is None) or upload is None:
        return
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "the file"
        file.write_bytes(upload.getvalue())
        try:
            done = restore_backup(store.folder, file, store.owner, only_missing=_ONLY_MISSING[which])
        except InputError as error:
            show_error(error)
        else:
            st.success(plain(done))


st.title("Backup", anchor=False)
for column, part in zip(st.columns(2, border=True), (_back_up, _restore), strict=True):
    with column:
        part(session.store())

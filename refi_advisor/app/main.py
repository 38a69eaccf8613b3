"""The script that Streamlit runs on every interaction."""

from refi_advisor.app.shell import run

run()

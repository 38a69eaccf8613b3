"""Saved cases, programs and proposals, in SQLite in the user's data folder."""

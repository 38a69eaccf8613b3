"""Refi Advisor."""

"""Lending rules applied to one client, giving offers."""

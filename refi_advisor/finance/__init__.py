"""Payments, schedules and APR: pure functions of money, in whole cents."""

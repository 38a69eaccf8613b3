"""The Financial Product model: debts and offers as arrays, the goals, the limits, and the exact package."""

"""Reduced costs, shadow prices, what-if questions, alternatives, and the comparison with today."""

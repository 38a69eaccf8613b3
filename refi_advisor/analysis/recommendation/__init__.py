"""What to tell the client first: one recommendation, and the few plans worth showing beside it."""

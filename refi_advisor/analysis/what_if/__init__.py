"""What-if questions: their words, and the typed changes that they mean."""

"""When nothing qualifies: why, and what would."""

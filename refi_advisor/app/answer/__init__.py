"""The parts of the one screen for a call."""

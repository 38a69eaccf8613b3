"""The Financial Product model: a scenario compiled once into frozen arrays and bands."""

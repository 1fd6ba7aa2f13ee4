"""Mechanics of a reinforced section, with no code rule in it."""

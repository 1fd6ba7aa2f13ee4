"""Gathers what the stages found into Results, in world coordinates and result units."""

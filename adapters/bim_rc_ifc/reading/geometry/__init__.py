"""Turns IFC shapes into solids, and measures solids."""

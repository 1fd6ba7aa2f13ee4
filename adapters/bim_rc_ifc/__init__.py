"""Reads a Building from IFC and writes Results back."""

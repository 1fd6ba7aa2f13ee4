"""Sheets as DXF and PDF files."""

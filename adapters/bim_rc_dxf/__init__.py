"""Drawing sheets as DXF, and their PDF rendering."""

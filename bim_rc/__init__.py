"""The design engine. It works in N, mm and MPa, and knows no file format."""

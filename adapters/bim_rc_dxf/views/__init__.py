"""The pictures on the sheets, each drawn in millimetres of paper."""

"""The layers of every sheet. Colours are chosen to read on both a black screen and white paper."""

from typing import NamedTuple


class Layer(NamedTuple):
    name: str
    description: str
    colour: int  # AutoCAD colour index
    weight_mm: float
    linetype: str = "Continuous"
    tint: tuple[int, int, int] | None = None  # a true colour, where no index is pale enough to write on


# Dashes and gaps, in millimetres of paper.
LINETYPES = {"DASHED": (2.0, 1.0), "CENTER": (8.0, 1.0, 1.0, 1.0)}

CONCRETE = Layer("S-BEAM", "Concrete outlines", 7, 0.25)
HIDDEN = Layer("S-BEAM-HIDN", "Concrete beyond or in front", 8, 0.18, "DASHED")
SKIPPED = Layer("S-BEAM-SKIP", "Beams that were not designed", 32, 0.25, "DASHED")
SKIPPED_TEXT = Layer("S-BEAM-SKIP-IDEN", "Labels of beams that were not designed", 32, 0.18)
SUPPORT = Layer("S-COLS", "Columns, walls and other supports", 7, 0.25)
SUPPORT_FILL = Layer("S-COLS-PATT", "Columns, filled", 252, 0.13)
SHADE = Layer("S-CONC-PATT", "Light shading", 254, 0.13, tint=(226, 226, 226))
SLAB = Layer("S-SLAB", "Slab edges and openings", 8, 0.25)
GRID = Layer("S-GRID", "Grid and centre lines", 8, 0.13, "CENTER")
BARS = Layer("S-RBAR-MAIN", "Longitudinal bars", 7, 0.5)
LINKS = Layer("S-RBAR-LINK", "Links in elevation", 152, 0.18)
LINK_TEXT = Layer("S-RBAR-LINK-IDEN", "Call-outs of link zones", 7, 0.18)
LINK_SECTION = Layer("S-RBAR-LINK-SECT", "Links in section, and their zones", 152, 0.35)
TRIBUTARY = Layer("S-LOAD", "Edges of tributary areas", 152, 0.18)
TRIBUTARY_FILL = Layer("S-LOAD-PATT", "Tributary areas, shaded", 254, 0.13, tint=(228, 238, 248))
MOMENT = Layer("S-DIAG-MOMT", "Moment envelope", 7, 0.18)
CAPACITY = Layer("S-DIAG-CAPY", "Moment capacity", 152, 0.35)
TEXT = Layer("S-ANNO-TEXT", "Text, leaders and symbols", 7, 0.18)
GUIDE = Layer("S-ANNO-PROJ", "Projection lines", 9, 0.13)
DIMENSIONS = Layer("S-ANNO-DIMS", "Dimensions", 7, 0.13)
TABLE = Layer("S-ANNO-SCHD", "Tables", 7, 0.13)
FAILS = Layer("S-ANNO-FAIL", "Beams that fail their checks", 1, 0.5)
REVISION = Layer("S-ANNO-REVS", "Revision clouds", 202, 0.35)
BORDER = Layer("S-ANNO-BRDR", "Sheet border", 7, 0.7)
TITLE = Layer("S-ANNO-TTLB", "Title block", 7, 0.25)
KEY_PLAN = Layer("S-ANNO-KEYP", "This sheet's beams on the key plan", 7, 0.7)
VIEWPORTS = Layer("S-ANNO-VPRT", "Viewports, not plotted", 8, 0.13)

LAYERS = tuple(value for value in tuple(globals().values()) if isinstance(value, Layer))

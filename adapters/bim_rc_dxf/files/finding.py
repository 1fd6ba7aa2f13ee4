"""Finds the sheets of a beam from the properties in their headers, without loading the drawings."""

from itertools import takewhile
from pathlib import Path

from bim_rc_dxf.lettering import plain
from bim_rc_dxf.sheet import is_sheet_name

BEAM_PROPERTY = "Beam"


def find_sheets(folder: Path, line: str) -> list[Path]:
    """The sheets in a folder that detail the beam line with this mark, in order."""
    wanted = f"\n$CUSTOMPROPERTY\n  1\n{plain(line)}\n"
    sheets = [path for path in folder.glob("*-beams.dxf") if is_sheet_name(path.name)]
    return [
        path
        for path in sorted(sheets, key=lambda path: (len(path.name), path.name))
        if wanted in _header(path)
    ]


def _header(path: Path) -> str:
    with path.open(encoding="utf-8", errors="replace") as lines:
        return "".join(takewhile(lambda line: line != "ENDSEC\n", lines))

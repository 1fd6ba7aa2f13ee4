"""Measures and fits text. Heights are those of capitals, as in CAD, in millimetres of paper."""

import re
import unicodedata
from functools import lru_cache

SMALL = 2.0
NORMAL = 2.5
HEADING = 3.5  # and above: bold
LARGE = 5.0
CAPITAL_HEIGHT = 0.716  # of the em
DESCENT = 0.32  # of the height

# Advances of Arial and Helvetica, in thousandths of the em.
_ADVANCES = {
    character: advance
    for advance, characters in {
        222: "'ijl",
        278: " !,./:;I[\\]ft|·",
        334: "()-r{}`²³",
        400: '"*°',
        500: "Jcksvxyz^",
        556: "#$0123456789?L_abdeghnopqu",
        584: "+<=>~×",
        611: "FTZ",
        667: "&ABEKPSVXY",
        722: "CDHNRUw",
        778: "GOQ⌀",
        833: "Mm",
        889: "%",
        1015: "@W…",
    }.items()
    for character in characters
}
# CAD programs without Arial substitute a font that may be a little wider.
_SUBSTITUTE = 1.06
_BOLD = 1.08


def width_of(text: str, height: float) -> float:
    """The room that text needs."""
    return _ems(text) * height / CAPITAL_HEIGHT * _SUBSTITUTE * (_BOLD if height >= HEADING else 1.0)


def plain(text: str) -> str:
    """One line that no CAD program reads as a code: `%%c`, a field, `\\U+` and `^J` are broken up."""
    visible = "".join(" " if unicodedata.category(letter)[0] in "CZ" else letter for letter in text)
    return re.sub(r"(%(?=[%<])|\\(?=[UuMm]\+)|\^(?=\S))", r"\1 ", " ".join(visible.split()))


def shorten(text: str, height: float, room: float) -> str:
    """Plain text, cut with an ellipsis where it is wider than the room."""
    text = plain(text)
    if width_of(text, height) <= room:
        return text
    return text[: _letters_that_fit(text, height, room - width_of("…", height))].rstrip() + "…"


def wrap(text: str, height: float, room: float, most_lines: int = 40) -> list[str]:
    """Plain text in lines no wider than the room."""
    rest, lines = plain(text), list[str]()
    while rest and len(lines) < most_lines - 1:
        end = max(1, _letters_that_fit(rest, height, room))
        if end < len(rest) and " " in rest[: end + 1]:
            end = rest.rindex(" ", 0, end + 1)
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return [*lines, shorten(rest, height, room)] if rest else lines


def _letters_that_fit(text: str, height: float, room: float) -> int:
    ems = room / width_of("0", height) * _ems("0")
    for index, letter in enumerate(text):
        ems -= _ems(letter)
        if ems < 0:
            return index
    return len(text)


@lru_cache(maxsize=20_000)
def _ems(text: str) -> float:
    return sum(_ADVANCES.get(letter) or _advance(letter) for letter in text) / 1000


def _advance(letter: str) -> int:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1100
    return _ADVANCES.get(unicodedata.normalize("NFD", letter)[0], 900 if letter.isupper() else 700)

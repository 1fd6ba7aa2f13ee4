"""Makes the text of an IFC file into the plain ASCII that ISO 10303-21 asks for."""

import codecs
import re
import unicodedata

from bim_rc_ifc.reading.facts.substances import substance_named

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"I\0S\0", "utf-16-le"),
    (b"\0I\0S", "utf-16-be"),
)
# In order of preference, where the names in the file do not tell them apart.
_CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp1251",
    "gb18030",
    "cp932",
    "cp949",
    "cp950",
    "cp1254",
    "cp1253",
    "cp1256",
)
_ESCAPE = re.compile(
    rb"\\(?:\\|X[24]\\(?:[0-9A-Fa-f]{4})*\\X0\\|X\\[0-9A-Fa-f]{2}|S\\.|P[A-I]\\)|(?P<stray>\\)"
)


def plain_text(content: bytes) -> tuple[bytes, str | None]:
    """The text on one line with every escape valid, and the code page if one had to be guessed."""
    wide = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if wide:
        content = content.decode(wide, errors="replace").encode()
    # Line breaks mean nothing in this format, and some exporters put them inside words and escapes.
    content = content.removeprefix(codecs.BOM_UTF8).translate(None, b"\r\n").strip(b" \t\0\x1a")
    guessed = None
    if not content.isascii():
        try:
            text = content.decode()
        except UnicodeDecodeError:
            guessed = _likeliest_code_page(content)
            text = content.decode(guessed, errors="replace")
        content = _escape_backslashes(unicodedata.normalize("NFC", text).encode())
        return re.sub(rb"[\x80-\xff]+", _escaped, content), guessed
    return _escape_backslashes(content), guessed


def _escape_backslashes(content: bytes) -> bytes:
    """Exporters often leave those of a Windows path single."""
    if b"\\" not in content:
        return content
    return _ESCAPE.sub(_mended, content)


def _mended(escape: re.Match[bytes]) -> bytes:
    if escape["stray"]:
        return b"\\\\"
    return escape[0].upper() if escape[0].startswith(b"\\X") else escape[0]


def _escaped(match: re.Match[bytes]) -> bytes:
    text = match[0].decode()
    width, encoding = (b"2", "utf-16-be") if max(text) <= "\uffff" else (b"4", "utf-32-be")
    return b"\\X" + width + b"\\" + text.encode(encoding).hex().upper().encode() + b"\\X0\\"


def _likeliest_code_page(content: bytes) -> str:
    """The one under which most of the file's foreign words are names of materials."""
    words = sorted(
        {match[0] for match in re.finditer(rb"(?<![A-Za-z])[A-Za-z]{0,40}[\x80-\xff][^' ,]{0,40}", content)}
    )

    def known_words(code_page: str) -> int:
        names = (word.decode(code_page, errors="replace") for word in words[:2000])
        return sum("\ufffd" not in name and substance_named(name) is not None for name in names)

    return max(_CODE_PAGES, key=known_words)

"""Reads the small text files that people type, however their editor saved them."""

import codecs
import re
from pathlib import Path

from bim_rc.errors import InputError

LARGEST_TEXT_FILE = 20 * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_TEXT_FILE + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None
    if len(data) > LARGEST_TEXT_FILE:
        raise InputError(f"{path}: larger than the limit of {LARGEST_TEXT_FILE // 2**20} MB")
    return data


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, else the Western Windows code page. Line ends become line feeds."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:4]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    # Damaged UTF-8 would read as Windows text with wrong letters, so a file with any of it must be whole.
    guesses = ["utf-8"] if re.search(rb"[\xc2\xc3][\x80-\xbf]", data) else ["utf-8", "cp1252"]
    for encoding in encodings or guesses:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("it is not text in an encoding that can be recognised: save it as UTF-8")

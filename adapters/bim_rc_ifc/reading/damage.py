"""Judges what the parser complained of. It carries on past faults that lose elements, so we must not."""

import re

import ifcopenshell

from bim_rc.errors import InputError

_DANGLING = re.compile(r"reference #(\d+) used by instance #(\d+) at attribute index (\d+)")
_UNKNOWN_ENTITY = re.compile(r"name '([^']*)' not found in schema")
_TWICE = re.compile(r"Overwriting instance with name #(\d+)")
_ATTRIBUTE_COUNT = re.compile(r"Expected (\d+) attribute values, found (\d+) for instance #(\d+)")
# Entities that say how a model looks or who made it, and nothing about the building.
_INCIDENTAL = re.compile(
    "STYLE|COLOUR|PRESENTATION(?<!REPRESENTATION)|TEXTURE|MATERIALDEFINITIONREPRESENTATION|OWNERHISTORY|PERSON"
    "|ORGANIZATION|APPLICATION|ADDRESS|DATE|CLASSIFICATION|DOCUMENT|SPACEBOUNDARY|RELCONNECTS|QUANTITY|ANNOTATION"
)
_OWNER_HISTORY = 1  # its place among the attributes of every rooted entity


def harmless_faults(model: object, messages: list[str], text: bytes) -> list[str]:
    """A remark on faults that lose nothing of the building. Raises InputError for any other."""
    if not isinstance(model, ifcopenshell.file):
        raise InputError(f"the file is damaged{_place(messages[0], text)}: it is not valid IFC text")
    harmless = 0
    for message in messages:
        if cause := _loss(model, message, text):
            raise InputError(f"the file is damaged, so elements may be missing: {cause}. Export it again")
        harmless += "non-unique GlobalId" not in message
    if not harmless:
        return []
    return [f"The file breaks the IFC schema in {harmless} place(s) that do not affect the structure."]


def _loss(model: ifcopenshell.file, message: str, text: bytes) -> str | None:
    if match := _DANGLING.search(message):
        user = model.by_id(int(match[2]))
        if _INCIDENTAL.search(user.is_a().upper()) or _was_incidental(match[1], text):
            return None
        if user.is_a("IfcRoot") and int(match[3]) == _OWNER_HISTORY:
            return None
        return f"#{match[2]} ({user.is_a()}) refers to #{match[1]}, which is not there"
    if match := _UNKNOWN_ENTITY.search(message):
        if _INCIDENTAL.search(match[1].upper()):
            return None
        if match[1].upper() == "ENDSEC":
            return "a bracket or quotation mark is never closed"
        return f"{match[1][:60]}{_place(message, text)} is not part of {model.schema}"
    if match := _TWICE.search(message):
        return f"#{match[1]} is defined twice"
    if match := _ATTRIBUTE_COUNT.search(message):
        expected, found = int(match[1]), int(match[2])
        # A later edition may add an attribute or two. More than that are swallowed entities.
        return f"#{match[3]} has {found} values in place of {expected}" if found > expected + 2 else None
    return None


def _was_incidental(number: str, text: bytes) -> bool:
    definition = re.search(rb"#%b\s*=\s*(\w+)" % number.encode(), text)
    return definition is not None and _INCIDENTAL.search(definition[1].decode().upper()) is not None


def _place(message: str, text: bytes) -> str:
    match = re.search(r"offset (\d+)", message)
    before = re.findall(rb"(#\d+)\s*=", text[max(0, int(match[1]) - 10_000) : int(match[1])]) if match else []
    return f" at {before[-1].decode()}" if before else ""

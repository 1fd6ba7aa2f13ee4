"""Appends instances to an IFC file as text.

A design adds some 200 instances a span. Made through ifcopenshell they would take most of a run's time and,
on a tower, most of its memory.
"""

import re
import uuid
from collections.abc import Iterable
from typing import TextIO

from ifcopenshell import guid

_NOT_PLAIN = re.compile(r"[^ -~]")
_LABEL_LENGTH = 255


class StepWriter:
    """Numbers and writes instances. References are text, such as "#12"."""

    def __init__(self, stream: TextIO, last_id: int, seed: str, global_ids: set[str]) -> None:
        self._stream = stream
        self._last_id = last_id
        self._namespace = uuid.UUID(seed)
        self._global_ids = global_ids
        self._shared: dict[str, str] = {}
        self.owner_history = "$"

    def add(self, instance: str) -> str:
        self._last_id += 1
        self._stream.write(f"#{self._last_id}={instance};\n")
        return f"#{self._last_id}"

    def shared(self, instance: str) -> str:
        """Like `add`, but an instance that was written before is used again."""
        if instance not in self._shared:
            self._shared[instance] = self.add(instance)
        return self._shared[instance]

    def rooted(self, entity: str, key: str, attributes: str) -> str:
        """An instance whose GlobalId follows from its key. `attributes` are those after the owner history."""
        name = f"{entity} {key}"
        while (global_id := guid.compress(uuid.uuid5(self._namespace, name).hex)) in self._global_ids:
            name += "+"
        self._global_ids.add(global_id)
        return self.add(f"{entity}('{global_id}',{self.owner_history},{attributes})")


def text(value: str) -> str:
    return "'" + _NOT_PLAIN.sub(_escape, value.replace("\\", "\\\\").replace("'", "''")) + "'"


def label(value: str) -> str:
    return text(value[:_LABEL_LENGTH])


def real(value: float) -> str:
    mantissa, _, exponent = repr(float(value) + 0.0).removesuffix(".0").partition("e")
    return (mantissa if "." in mantissa else mantissa + ".") + (f"E{exponent}" if exponent else "")


def listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


def _escape(character: re.Match[str]) -> str:
    code = ord(character[0])
    return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"

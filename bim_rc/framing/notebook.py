"""Collects assumptions and warnings, each text once with all the elements that it concerns."""

from bim_rc.basis import Basis
from bim_rc.units import in_result_unit, show
from bim_rc.values import Note


class Notebook:
    def __init__(self) -> None:
        self._assumptions: dict[str, dict[str, None]] = {}
        self._warnings: dict[str, dict[str, None]] = {}

    def assume(self, text: str, *global_ids: str) -> None:
        self._assumptions.setdefault(text, {}).update(dict.fromkeys(global_ids))

    def warn(self, text: str, *global_ids: str) -> None:
        self._warnings.setdefault(text, {}).update(dict.fromkeys(global_ids))

    @property
    def assumptions(self) -> tuple[Note, ...]:
        return tuple(Note(text, tuple(ids)) for text, ids in self._assumptions.items())

    @property
    def warnings(self) -> tuple[Note, ...]:
        return tuple(Note(text, tuple(ids)) for text, ids in self._warnings.items())


def shown(value: float, unit: str, basis: Basis, figures: int = 3) -> str:
    """A value in N and mm as text in the project's units."""
    return show(in_result_unit(value, unit), unit, basis.units, figures)

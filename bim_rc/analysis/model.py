"""What the analysis hands on."""

from dataclasses import dataclass

from bim_rc.analysis.effects import Effects
from bim_rc.beamline import BeamLine, Floats
from bim_rc.building import Area
from bim_rc.codes.values import Combination
from bim_rc.framing.model import Level
from bim_rc.loads.model import Weight
from bim_rc.results import Derivation, SpanLoad
from bim_rc.values import Note


@dataclass(frozen=True, slots=True, eq=False)
class SpanTrace:
    """Where a span's forces came from."""

    effects: Effects
    combinations: tuple[Combination, ...]
    loads: tuple[SpanLoad, ...]
    tributary_area: float
    tributaries: tuple[Area, ...]
    derivations: tuple[Derivation, ...]
    lateral: Floats | None = None  # by force, wind or earthquake, and station


@dataclass(frozen=True, slots=True, eq=False)
class AnalysedLine:
    line: BeamLine
    traces: tuple[SpanTrace, ...]


@dataclass(frozen=True, slots=True, eq=False)
class AnalysedLevel:
    level: Level
    lines: tuple[AnalysedLine, ...]
    applied: Weight
    reactions: Weight
    unsupported: Weight
    other_tributaries: tuple[Area, ...]  # of walls, columns and beams that are not designed


@dataclass(frozen=True, slots=True, eq=False)
class Analysis:
    levels: tuple[AnalysedLevel, ...]  # bottom up
    skipped: dict[str, str]  # why a beam, or a part of it, is in no line
    unsupported: frozenset[str]
    not_concrete: frozenset[str]
    assumptions: tuple[Note, ...]
    warnings: tuple[Note, ...]

    @property
    def lines(self) -> list[AnalysedLine]:
        return [line for level in self.levels for line in level.lines]

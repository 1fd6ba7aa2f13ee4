"""The room inside a span's links.

Both faces are handled alike by measuring a `level` from the face inward: z for the bottom, −z for the top.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from bim_rc.checking.member import Face

Range = tuple[float, float]
INWARD: dict[Face, int] = {"bottom": 1, "top": -1}
_TOUCHING = 0.01


class Seat(NamedTuple):
    right: float  # y of the inside of a leg
    left: float
    bottom: float  # z
    top: float
    radius: float  # inside the bends
    link: float  # diameter
    inner: tuple[Range, ...] = ()  # y inside each inner link, whether or not this span has them

    @property
    def width(self) -> float:
        return self.left - self.right

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def legs(self) -> list[float]:
        """The y of the inner legs' centres."""
        return [y for right, left in self.inner for y in (right - self.link / 2, left + self.link / 2)]

    def edge(self, face: Face) -> float:
        """The level of the inside of the link."""
        return self.bottom if face == "bottom" else -self.top

    def nest(self, diameter: float) -> float:
        """How far off both legs a bar stays when it lies in the middle of a bend."""
        return max(self.radius - diameter / 2, 0.0) * (1 - math.sqrt(0.5))

    def inset(self, drop: float, diameter: float) -> float:
        """From a leg to the centre of a bar that touches the link, `drop` inside the edge."""
        free = self.radius - diameter / 2
        if drop >= free:
            return diameter / 2
        return self.radius - math.sqrt(free * free - (free - max(drop, 0.0)) ** 2)

    def holds(self, ys: Iterable[float], z: float, diameter: float) -> bool:
        drop = min(z - self.bottom, self.top - z) - diameter / 2
        inset, legs = self.inset(drop, diameter) - _TOUCHING, self.legs
        clear = (diameter + self.link) / 2 + self.inset(drop, diameter) - diameter / 2 - _TOUCHING
        return drop > -_TOUCHING and all(
            self.right + inset <= y <= self.left - inset and all(abs(y - leg) >= clear for leg in legs)
            for y in ys
        )


def common_seat(seats: Iterable[Seat]) -> Seat:
    """What lies inside them all."""
    distinct = list(dict.fromkeys(seats))
    if len(distinct) == 1:
        return distinct[0]
    return Seat(
        max(seat.right for seat in distinct),
        min(seat.left for seat in distinct),
        max(seat.bottom for seat in distinct),
        min(seat.top for seat in distinct),
        max(seat.radius for seat in distinct),
        max(seat.link for seat in distinct),
        tuple(sorted({inner for seat in distinct for inner in seat.inner})),
    )

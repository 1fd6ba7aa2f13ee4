"""Laps curtailed bars that would be longer than the stock."""

from dataclasses import replace

import numpy as np

from bim_rc.bars import Hook, LongBars
from bim_rc.detailing.preferences import Preferences
from bim_rc.detailing.runs import Run

_PLACES_TRIED = 12


def lapped_pieces(bars: LongBars, run: Run, office: Preferences) -> list[LongBars]:
    """Full laps where the least steel is needed. The pieces lie in turn on each side of their lane."""
    diameter, middle = bars.size.diameter_mm, (run.seat.right + run.seat.left) / 2
    lap = office.length.up(_full_lap(bars, run))
    pieces: list[LongBars] = []
    start, hook = bars.x_start_mm, bars.start_hook
    while bars.x_end_mm - start + _legs(hook, bars.end_hook) > office.stock_length:
        longest = office.stock_step.down(office.stock_length - _legs(hook))
        if longest < 2 * lap:
            break
        lengths = np.linspace(
            max(longest / 2, 2 * lap), min(longest, bars.x_end_mm - start - lap), _PLACES_TRIED
        )
        needs = [
            run.need.between(start + each - lap, start + each).anchored.max(initial=0.0) for each in lengths
        ]
        length = office.stock_step.down(float(lengths[::-1][np.round(needs[::-1]).argmin()]))
        pieces.append(
            replace(bars, x_start_mm=start, x_end_mm=start + length, start_hook=hook, end_hook=None)
        )
        start, hook = start + length - lap, None
    start = bars.x_end_mm - office.length.up(bars.x_end_mm - start) if pieces else start
    pieces.append(replace(bars, x_start_mm=start, start_hook=hook))
    return [
        replace(piece, y_mm=tuple(y + diameter / 2 * (-1) ** (number + (y < middle - 1)) for y in piece.y_mm))
        for number, piece in enumerate(pieces)
    ]


def _legs(*hooks: Hook | None) -> float:
    return sum(hook.leg_mm + hook.tail_mm for hook in hooks if hook) + 25.0


def _full_lap(bars: LongBars, run: Run) -> float:
    diameter, offset = bars.size.diameter_mm, (run.seat.width - bars.size.diameter_mm) / 2
    return max(
        plan.member.rules.bond.lap(plan.place(diameter, bars.z_mm, offset, plan.gap(diameter), 8))
        * plan.allowance.bond
        for plan in run.plans_between(bars.x_start_mm, bars.x_end_mm)
    )

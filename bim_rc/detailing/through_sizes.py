"""Chooses the through bars of a run: their sizes, and where they are lapped.

The run is cut into zones of one peak each. Every size is priced in every zone together with the cheapest
curtailed bars that would go with it, and the cheapest chain of pieces within the stock length is taken.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from bim_rc.bars import BarSize
from bim_rc.codes.values import BarPlace
from bim_rc.detailing.arrangement import UNWORKABLE, Layer, Option, Shortfall, Through, cheapest, sizes_beside
from bim_rc.detailing.ends import LONGEST_LEG, Lanes, Terminal
from bim_rc.detailing.fixed import Given, area_of
from bim_rc.detailing.needs import NOTHING, worth
from bim_rc.detailing.obstacles import NOTHING_THERE
from bim_rc.detailing.preferences import Preferences
from bim_rc.detailing.runs import Carry, Run
from bim_rc.detailing.seats import INWARD
from bim_rc.detailing.spans import SpanPlan

_WIDEST_BAY = 345.0  # between through bars, centre to centre
_STIFF_ENOUGH = (60.0, 12.0)  # a cage needs corner bars of its depth over the first, up to the second
_LAP_ROOM = 250.0  # past a lap's middle, on top of an anchorage
_LONG_ZONE = 0.7  # of the stock length


class Anchor(NamedTuple):
    """Where a through bar belongs, and which way it gives when another bar is there."""

    y: float
    sense: int
    in_corner: bool


class Zone(NamedTuple):
    start: float
    end: float
    plan: SpanPlan
    given: Given


class Piece(NamedTuple):
    """Through bars from one lap, or end of the run, to the next."""

    start: float
    end: float
    size: BarSize
    anchors: tuple[Anchor, ...]
    reach: float  # how far past a lap's middle it may go
    given: Given
    beside: tuple[tuple[float, float, BarSize], ...]  # between two x, the size that was cheapest to add


def choose_pieces(run: Run, office: Preferences) -> list[Piece]:
    anchors, zones = _anchors(run), _zones(run)
    lapped = run.end.stop - run.start.stop > office.stock_length
    pricer = _Pricer(run, len(anchors), lapped, office)
    prices = [pricer.prices(zone) for zone in zones]
    if office.cut_offs == "none" and run.face == "top":
        prices = _in_one_size(zones, prices)
    parts = [part for zone, own in zip(zones, prices, strict=True) for part in _parts(zone, own, office)]
    pieces = []
    for start, end, size, given in _cheapest_chain(run, parts, pricer, office):
        own = anchors if not given or given.count(size) >= len(anchors) else (anchors[0], anchors[-1])
        pieces.append(Piece(start, end, size, own, pricer.reach(size), given, tuple(pricer.beside[size])))
    return pieces


def allowed_sizes(run: Run, plans: Sequence[SpanPlan], office: Preferences) -> list[BarSize]:
    largest = min(plan.allowance.largest_bar.get(run.face, math.inf) for plan in plans)
    return [size for size in office.bars if size.diameter_mm <= largest] or [office.slenderest]


def _anchors(run: Run) -> tuple[Anchor, ...]:
    """One in each corner of a link, and more between them where they would be too far apart."""
    seat, member = run.seat, run.plans[0].member
    widest = _WIDEST_BAY
    if member.is_aci:
        cover = max(plan.member.web.top_mm - plan.seat.top for plan in run.plans) + seat.nest(12.0)
        widest = min(
            member.rules.service.bar_spacing(cover),
            member.rules.shear.torsion_bars(run.plans[0].section, 0.0).spacing,
        )
    corners = [seat.right, *(y for inner in seat.inner for y in inner), seat.left]
    anchors = [Anchor(y, -1 if number % 2 == 0 else 1, True) for number, y in enumerate(corners)]
    anchors[0], anchors[-1] = Anchor(seat.right, 1, True), Anchor(seat.left, -1, True)
    anchors[1:1] = [Anchor(y, 1, True) for y in seat.crossties]
    for one, other in list(pairwise(anchors)):
        start, end = one.y + one.sense * 8, other.y + other.sense * 8
        bays = math.ceil((end - start) / max(widest, 100.0))
        between = (start + (end - start) * number / bays for number in range(1, bays))
        anchors += [Anchor(y, 1 if y <= seat.middle + 1 else -1, False) for y in between]
    return tuple(sorted(anchors))


def _zones(run: Run) -> list[Zone]:
    """Bottom bars are lapped over supports and top bars in the spans, so the zones lie between those."""
    if run.face == "bottom":
        cuts = [plan.member.span.end.x_mm for plan in run.plans[:-1]]
        return [
            Zone(start, end, plan, plan.fixed.bottom)
            for plan, (start, end) in zip(
                run.plans, pairwise((run.start.face, *cuts, run.end.face)), strict=True
            )
        ]
    cuts = [_quietest(run, plan) for plan in run.plans if not plan.member.span.is_cantilever]
    zones = []
    for start, end in pairwise((run.start.face, *cuts, run.end.face)):
        plans = run.plans_between(start, end)
        zones.append(Zone(start, end, plans[0], max((plan.fixed.top for plan in plans), key=area_of)))
    return zones


def _quietest(run: Run, plan: SpanPlan) -> float:
    """Where the middle of a span needs the least steel."""
    member = plan.member
    middle, quarter = (member.near + member.far) / 2, member.span.clear_span / 4
    need = run.need.between(middle - quarter, middle + quarter)
    if not len(need.x):
        return middle
    quiet = need.x[need.anchored <= need.anchored.min() + 1]
    return float(quiet[len(quiet) // 2])


class _Part(NamedTuple):
    """A zone, or part of one that is too long to do without a lap."""

    start: float
    end: float
    given: Given
    prices: dict[BarSize, float]


def _in_one_size(zones: Sequence[Zone], prices: Sequence[dict[BarSize, float]]) -> list[dict[BarSize, float]]:
    """With no curtailment, the size that suits the heaviest zone runs all along."""
    free = [(own, zone.end - zone.start) for zone, own in zip(zones, prices, strict=True) if not zone.given]
    size = min(free[0][0], key=lambda size: max(own[size] / length for own, length in free)) if free else None
    return [
        own if zone.given or size is None else {size: own[size]}
        for zone, own in zip(zones, prices, strict=True)
    ]


def _parts(zone: Zone, prices: dict[BarSize, float], office: Preferences) -> Iterator[_Part]:
    length, shares = zone.end - zone.start, [0.0, 1.0]
    if length > _LONG_ZONE * office.stock_length:
        inner = math.ceil(1.2 * length / office.stock_length)
        shares[1:1] = [0.2 + 0.6 * number / inner for number in range(inner + 1)]
    for low, high in pairwise(shares):
        own = {size: price * (high - low) for size, price in prices.items()}
        yield _Part(
            zone.start + low * length, zone.end if high == 1 else zone.start + high * length, zone.given, own
        )


class _Pricer:
    """Prices from the web's size alone. The bars are fitted exactly once the through bars are placed."""

    def __init__(self, run: Run, count: int, lapped: bool, office: Preferences) -> None:
        self._run, self._count, self._lapped, self._office = run, count, lapped, office
        self._plan = run.plans[0]
        self._bond: dict[str, tuple[BarPlace, float, float]] = {}
        self._held: dict[tuple[int, BarSize], float] = {}
        self.beside: defaultdict[BarSize, list[tuple[float, float, BarSize]]] = defaultdict(list)
        self._options: dict[tuple[str, str, float, float], Option] = {}
        self._mixes: dict[tuple[str, float | None], list[BarSize]] = {}
        self._sizes = self._through_sizes()

    def prices(self, zone: Zone) -> dict[BarSize, float]:
        if zone.given:
            return {next(size for size, count in Counter(zone.given).items() if count > 1): 0.0}
        run = self._run
        need = run.need.between(zone.start, zone.end)
        if not len(need.x):
            return {size: self._count * size.area_mm2 * (zone.end - zone.start) for size in self._sizes}
        shortfall = Shortfall(need, (run.start.stop, run.end.stop), run.carries)
        ends = [each for each in (run.start, run.end) if zone.start <= each.face <= zone.end]
        at_ends = [
            (each, area)
            for each in ends
            if (area := float(need.anchored[1 if each.outward < 0 else -2])) > NOTHING
        ]
        lever, prices = 25.0 * (float(need.lever.min()) // 25) or 25.0, {}
        allowed = allowed_sizes(run, run.plans_between(zone.start, zone.end), self._office)
        for size in self._sizes:
            prices[size] = self._price(zone, shortfall, at_ends, lever, size)
            if size not in allowed:
                prices[size] += UNWORKABLE / (4 if size.diameter_mm > allowed[-1].diameter_mm else 1000)
        return prices

    def reach(self, size: BarSize) -> float:
        return self._lengths(size)[1] + _LAP_ROOM

    def lap_price(self, x: float, size: BarSize) -> float:
        area, (_, anchorage, _) = self._count * size.area_mm2, self._lengths(size)
        near = self._run.need.between(x - anchorage / 2, x + anchorage / 2).anchored
        stress = min(float(near.max(initial=0.0)) / area, 1.0)
        too_large = size.diameter_mm > self._plan.member.rules.bond.largest_lapped_bar
        return area * anchorage * (1 + stress) + self._office.mark_price + too_large * UNWORKABLE / 10

    def _through_sizes(self) -> list[BarSize]:
        """From the slenderest that makes a stiff cage to the first that needs no help anywhere."""
        run, (slenderness, always) = self._run, _STIFF_ENOUGH
        sizes = self._office.bars
        least = min(max(plan.member.web.depth_mm for plan in run.plans) / slenderness, always)
        fitting = [size for size in sizes if self._fits(size)] or [self._office.slenderest]
        stiff = [size for size in fitting if size.diameter_mm >= least] or fitting[-1:]
        peak = 1.1 * max(
            float(run.need.lacking().max()),
            *(p.allowance.least_through.get(run.face, 0.0) for p in run.plans),
        )
        enough = next((size for size in stiff if self._count * size.area_mm2 >= peak), stiff[-1])
        chosen = [size for size in stiff if size.diameter_mm <= enough.diameter_mm]
        strict = (end for end in (run.start, run.end) if end.is_strict(run.face))
        limited = allowed_sizes(run, run.plans, self._office)[-1]
        if limited.diameter_mm < chosen[0].diameter_mm:
            chosen.insert(0, limited)
        if any(self._held_at(end, chosen[0], 1.0) < 1 for end in strict):
            return list(dict.fromkeys((self._office.slenderest, *chosen)))
        return chosen

    def _fits(self, size: BarSize) -> bool:
        """If need be a little way up the link's legs, clear of its bends."""
        seat, diameter = self._run.seat, size.diameter_mm
        spare = seat.width - 2 * seat.stand_off(diameter) - self._count * diameter
        return spare >= (self._count - 1) * self._plan.gap(diameter)

    def _clear(self, size: BarSize, lanes: float) -> float:
        """Between through bars."""
        seat, diameter = self._run.seat, size.diameter_mm
        return (seat.width - 2 * (seat.nest(diameter) + lanes) - self._count * diameter) / (self._count - 1)

    def _lengths(self, size: BarSize) -> tuple[BarPlace, float, float]:
        if size.name not in self._bond:
            run, diameter = self._run, size.diameter_mm
            z = INWARD[run.face] * (run.seat.edge(run.face) + diameter / 2)
            place = self._plan.place(diameter, z, (run.seat.width - diameter) / 2, 2.5 * diameter, 4)
            self._bond[size.name] = (place, self._plan.anchorage(place), self._plan.run_on(place))
        return self._bond[size.name]

    def _held_at(self, end: Terminal, size: BarSize, wanted: float) -> float:
        """The share of a bar's strength at the face. No hook is tried if a straight bar gives `wanted`."""
        place, anchorage, _ = self._lengths(size)
        strict = end.allows_no_shortening(self._run.face)
        if end.room / anchorage >= (1.0 if strict else wanted):
            return min(end.room / anchorage, 1.0)
        if (end.outward, size) not in self._held:
            run, diameter = self._run, size.diameter_mm
            z = INWARD[run.face] * (run.seat.edge(run.face) + diameter)
            roomy = place._replace(clear_spacing=min(self._clear(size, 0.0), (5 if strict else 3) * diameter))
            share = end.held_by(end.strongest(Lanes(run.face, (run.seat.middle,), z, roomy), NOTHING_THERE))
            self._held[end.outward, size] = share * (not strict or share > 0.999)
        return self._held[end.outward, size]

    def _hold(self, size: BarSize, peak: float, at_ends: Sequence[tuple[Terminal, float]]) -> float:
        hold = 1.0
        for end, area in at_ends:
            hold = min(self._held_at(end, size, area / peak) * peak / area, hold)
        return hold

    def _beside(self, through: BarSize, plan: SpanPlan) -> list[BarSize]:
        key = (through.name, plan.allowance.largest_bar.get(self._run.face))
        if key not in self._mixes:
            allowed = allowed_sizes(self._run, (plan,), self._office)
            self._mixes[key] = sizes_beside(through, allowed, self._office)
        return self._mixes[key]

    def _price(
        self,
        zone: Zone,
        shortfall: Shortfall,
        at_ends: Sequence[tuple[Terminal, float]],
        lever: float,
        size: BarSize,
    ) -> float:
        office, area = self._office, self._count * size.area_mm2
        price, total = area * (zone.end - zone.start), area
        anchored = (
            area
            * worth(size.diameter_mm / 2 + 2, 10.0, lever)
            * self._hold(size, shortfall.anchored, at_ends)
        )
        if max(shortfall.anchored - anchored, shortfall.present - area) > NOTHING:
            carries = [
                Carry(
                    (end.face, end.face),
                    min(end.face, end.stop),
                    max(end.face, end.stop),
                    0.0,
                    needed / max(held, 0.2),
                )
                for end, needed in at_ends
                if (held := self._held_at(end, size, needed / area)) * area < needed
            ]
            options = [
                self._option(size, each, lever, self._hold(each, shortfall.anchored, at_ends))
                for each in self._beside(size, zone.plan)
            ]
            best = cheapest(shortfall, Through(size, area, anchored, area, carries), options, office)
            price += best.cost if best else UNWORKABLE * (12 - 10 * anchored / shortfall.peak)
            if best:
                total += best.area
                self.beside[size].append((zone.start, zone.end, best.option.size))
        return price + self._faults(zone, size, area, total) * UNWORKABLE / 2

    def _faults(self, zone: Zone, size: BarSize, area: float, total: float) -> float:
        """Through bars are also the steel for structural integrity."""
        run, faults = self._run, 0.0
        for plan in run.plans_between(zone.start, zone.end):
            least = plan.allowance.least_through.get(run.face, 0.0)
            if plan.holds_the_frame_together(run.face):
                curtailment = plan.member.rules.detailing.curtailment
                least = max(
                    least,
                    total
                    * (curtailment.integrity_top if run.face == "top" else curtailment.integrity_bottom),
                )
            faults += max(1 - area / least, 0.0) if least else 0.0
        for end in (run.start, run.end):
            if zone.start <= end.face <= zone.end and end.plan.holds_the_frame_together(run.face):
                faults += 1 - self._held_at(end, size, 1.0)
        return faults

    def _option(self, through: BarSize, size: BarSize, lever: float, hold: float) -> Option:
        key = (through.name, size.name, lever, hold)
        if key not in self._options:
            self._options[key] = self._new_option(through, size, lever, hold)
        return self._options[key]

    def _new_option(self, through: BarSize, size: BarSize, lever: float, hold: float) -> Option:
        diameter, bays = size.diameter_mm, self._count - 1
        gap = self._plan.gap(max(diameter, through.diameter_mm))
        first = bays * max(
            int((self._clear(through, through.diameter_mm * self._lapped) - gap) / (diameter + gap)), 0
        )
        others = min(first + self._count, int((self._run.seat.width + gap) / (diameter + gap)))
        pitch = max(diameter, through.diameter_mm) + self._plan.layer_gap(diameter)
        layer = cache(
            partial(
                _layer, (first, others), diameter, pitch, lever, hold, bays % 2 == 0, self._run.seat.height
            )
        )
        return Option(size, gap, *self._lengths(size)[1:], layer)


def _layer(
    capacities: tuple[int, int],
    diameter: float,
    pitch: float,
    lever: float,
    hold: float,
    in_pairs: bool,
    height: float,
    number: int,
) -> Layer:
    level = diameter / 2 + number * pitch
    capacity = capacities[number > 0] * (level < 0.4 * height or number == 0)
    return Layer(capacity, worth(level, 10.0, lever), hold, in_pairs and number == 0)


def _cheapest_chain(
    run: Run, parts: Sequence[_Part], pricer: _Pricer, office: Preferences
) -> list[tuple[float, float, BarSize, Given]]:
    """By dynamic programming over where the last piece starts."""
    chains: list[tuple[float, list[tuple[float, float, BarSize, Given]]]] = [(0.0, [])]
    for last, part in enumerate(parts):
        best: tuple[float, list[tuple[float, float, BarSize, Given]]] = (math.inf, [])
        for size in part.prices:
            price = pricer.lap_price(part.end, size) if last < len(parts) - 1 else 0.0
            for first in range(last, -1, -1):
                length = _cut_length(
                    run,
                    parts[first].start,
                    part.end,
                    first == 0,
                    last == len(parts) - 1,
                    pricer.reach(size),
                    size,
                )
                if parts[first].given != part.given or (length > office.stock_length and first < last):
                    break
                price += parts[first].prices[size] + (length > office.stock_length) * UNWORKABLE * 10
                cost, chain = chains[first]
                cost += price + (office.diameter_price if chain and chain[-1][2] != size else 0.0)
                if cost < best[0] - 1:
                    best = (cost, [*chain, (parts[first].start, part.end, size, part.given)])
        chains.append(best)
    return chains[-1][1]


def _cut_length(
    run: Run, start: float, end: float, is_first: bool, is_last: bool, reach: float, size: BarSize
) -> float:
    """At most."""
    length = end - start + 100
    for terminal, ends_here in ((run.start, is_first), (run.end, is_last)):
        hooked = terminal.room + (LONGEST_LEG - 4) * size.diameter_mm
        length += max(hooked, 1.7 * reach * (terminal.onward is not None)) if ends_here else reach
    return length

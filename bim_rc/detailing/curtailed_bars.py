"""Finds the lengths over which the through bars are not enough, and adds bars to each."""

from collections import Counter
from functools import cache
from itertools import groupby

from bim_rc.detailing.needs import NOTHING, ranges_lacking
from bim_rc.detailing.peaks import Group, Peak, Site, Strongest
from bim_rc.detailing.runs import Run
from bim_rc.detailing.seats import Range


def add_curtailed_bars(site: Site) -> None:
    """Groups whose bars would meet are made one, so that they share their lanes."""
    need, groups, strongest = site.run.need, list[Group](), _strongest_ends(site)
    for lacking in _lengths_lacking(site.run):
        group = Peak(site, lacking, strongest).reinforce()
        while groups and groups[-1].meets(group):
            group = Peak(site, (groups.pop().lacking[0], lacking[1]), strongest).reinforce()
        groups.append(group if group.bars else _middle_of(site, group, strongest))
    for group in groups:
        site.own.extend(group.bars)
        part = need.between(*group.lacking)
        part.anchored[:], part.present[:] = group.left.anchored, group.left.present


def _middle_of(site: Site, empty: Group, strongest: Strongest) -> Group:
    """No lane is free from end to end, so the ends must fail. The middle need not."""
    start, end = empty.lacking
    middle = (start + (end - start) / 6, end - (end - start) / 6)
    need = site.run.need.between(*middle)
    if site.run.face == "top" or not len(need.x) or need.lacking().max() <= NOTHING:
        return empty
    return Peak(site, middle, strongest).reinforce()


def add_fixed_bars(site: Site) -> None:
    """The rest of what the engineer gave, beside its through bars. Nothing else is added along them."""
    for given, row in groupby(site.through, key=lambda laid: laid.piece.given):
        if given:
            pieces = [laid.piece for laid in row]
            rest = Counter(given) - Counter({pieces[0].size: len(pieces[0].anchors)})
            length = (pieces[0].start, pieces[-1].end)
            if rest:
                site.own.extend(Peak(site, length, _strongest_ends(site)).place_fixed(rest))
            part = site.run.need.between(*length)
            part.anchored[:] = part.present[:] = 0.0


def _strongest_ends(site: Site) -> Strongest:
    """Fitting a hook is the dearest step of the search, and the same one is asked for many times."""
    survey = cache(lambda terminal: terminal.survey(site.crossers, site.own))
    return cache(lambda terminal, lanes: terminal.strongest(lanes, survey(terminal)))


def _lengths_lacking(run: Run) -> list[Range]:
    """One for each span's sagging, or each support's hogging. Each takes in a station more on either side."""
    x = run.need.x.tolist()
    supports = [each.x_mm for plan in run.plans for each in (plan.member.span.start, plan.member.span.end)]

    def peak(found: tuple[int, int, Range]) -> float:
        middle = sum(found[2]) / 2
        return (
            run.plan_at(middle).index
            if run.face == "bottom"
            else min(supports, key=lambda at: abs(at - middle))
        )

    lengths: list[Range] = []
    for _, group in groupby(ranges_lacking(x, run.need.lacking().tolist()), key=peak):
        found = list(group)
        start, end = x[max(found[0][0] - 1, 0)], x[min(found[-1][1] + 1, len(x) - 1)]
        lengths.append((lengths.pop()[0] if lengths and start <= lengths[-1][1] else start, end))
    return lengths

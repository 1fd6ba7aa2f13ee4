"""The arithmetic from a span's loads to its design forces, for a reader with a pocket calculator."""

from collections.abc import Sequence

import numpy as np

from bim_rc.analysis.effects import MOMENT, SHEAR
from bim_rc.analysis.envelopes import gravity_factors
from bim_rc.analysis.model import SpanTrace
from bim_rc.beamline import Floats, Span
from bim_rc.checks import Step
from bim_rc.results import Derivation

_ACTIONS = (("D", "dead"), ("L", "live"), ("Lr", "roof"))
_LATERAL = (("W", "wind"), ("E", "earthquake"))


def force_derivations(span: Span, trace: SpanTrace, clause: str) -> tuple[Derivation, ...]:
    """For the greatest elastic sagging moment, hogging moment and shear between the faces."""
    elastic = span.elastic
    clear = np.flatnonzero((elastic.x >= span.start.x_end_mm) & (elastic.x <= span.end.x_start_mm))
    shear_sign = 1 if elastic.shear_max[clear].max() >= -elastic.shear_min[clear].min() else -1
    wanted = (
        ("sagging moment", MOMENT, 1, elastic.moment_max),
        ("hogging moment", MOMENT, -1, elastic.moment_min),
        ("shear", SHEAR, shear_sign, elastic.shear_max if shear_sign > 0 else elastic.shear_min),
    )
    total = trace.effects.total
    derivations = []
    for name, force, sign, envelope in wanted:
        station = int(clear[(sign * envelope[clear]).argmax()])
        if sign * envelope[station] > 0:
            steps = _steps(span, trace, total, force, sign, station)
            derivations.append(Derivation(f"Greatest {name}, from the loads", clause, tuple(steps)))
    return tuple(derivations)


def _steps(span: Span, trace: SpanTrace, total: Floats, force: int, sign: int, station: int) -> list[Step]:
    effects = trace.effects
    letter, unit, size = ("M", "kNm", 1e6) if force == MOMENT else ("V", "kN", 1e3)
    x = float(effects.x[station] - effects.x[0])
    worst = (effects.most if sign > 0 else effects.least)[force, :, station]
    sway = np.zeros(2) if trace.lateral is None else trace.lateral[force, :, station]
    lateral_factors = np.array([(each.wind, each.earthquake) for each in trace.combinations])
    factored = gravity_factors(trace.combinations) @ worst + lateral_factors @ sway
    governing = int((sign * factored).argmax())
    combination = trace.combinations[governing]

    steps = [Step("l", span.length, "mm"), Step("x", x, "mm")]
    terms = []
    for action, (tag, name) in enumerate(_ACTIONS):
        factor = getattr(combination, name)
        if factor and abs(worst[action]) > 1e-4 * size:
            ends = (total[MOMENT, action, [0, -1]] / 1e6).tolist()
            values = (float(total[force, action, station]) / size, float(worst[action]) / size)
            steps += _action_steps(span, f"{letter}{tag}", tag, name, ends, values, x, unit)
            terms.append(f"{factor:g}·{letter}{tag}")
    for (tag, name), value in zip(_LATERAL, sway.tolist(), strict=True):
        if factor := getattr(combination, name):
            steps.append(
                Step(
                    f"{letter}{tag}",
                    np.sign(factor).item() * value / size,
                    unit,
                    f"from the {name} forces given",
                )
            )
            terms.append(f"{abs(factor):g}·{letter}{tag}")
    formula = f"{' + '.join(terms)}; {combination.name}"
    return [*steps, Step(f"{letter}u", float(factored[governing]) / size, unit, formula)]


def _action_steps(
    span: Span,
    symbol: str,
    tag: str,
    name: str,
    ends: Sequence[float],
    values: Sequence[float],
    x: float,
    unit: str,
) -> list[Step]:
    """Statics of the span with every span loaded, and then what the worst pattern adds."""
    loaded, worst = values
    start, end = ends
    if span.is_cantilever:
        steps = [Step(f"{symbol}0", loaded, unit, f"by statics, from the {name} loads beyond the section")]
        formula = f"{symbol}0"
    else:
        share = x / span.length
        if unit == "kNm":
            restraint, term = start + (end - start) * share, f"M{tag}a + (M{tag}b − M{tag}a)·x/l"
        else:
            restraint, term = (end - start) * 1e3 / span.length, f"(M{tag}b − M{tag}a)/l"
        steps = [
            Step(
                f"{symbol}0", loaded - restraint, unit, f"by statics, as a simple span under the {name} loads"
            ),
            Step(f"M{tag}a", start, "kNm", "from the grillage, at the start"),
            Step(f"M{tag}b", end, "kNm", "from the grillage, at the end"),
        ]
        formula = f"{symbol}0 + {term}"
    if abs(worst - loaded) > 1e-4:
        steps.append(
            Step(
                f"Δ{symbol}",
                worst - loaded,
                unit,
                "from the grillage, by unloading the spans that relieve it",
            )
        )
        formula += f" + Δ{symbol}"
    return [*steps, Step(symbol, worst, unit, formula)]

"""Writes a section's outline, steel and elastic properties into a working."""

from collections.abc import Sequence

from bim_rc.codes.working import Working
from bim_rc.section.elastic import Transformed
from bim_rc.section.shape import Layer, Section


def record_outline(section: Section, work: Working) -> None:
    work("bw", section.web_width, "mm")
    if section.is_flanged:
        work("bf", section.flange_width, "mm")
        work("hf", min(section.flange_depth, section.depth), "mm")
        if not section.flange_compressed:
            work("h", section.depth, "mm")


def record_layers(layers: Sequence[Layer], work: Working) -> None:
    for index, (area, depth) in enumerate(layers, 1):
        work(f"As{index}", area, "mm2")
        work(f"d{index}", depth, "mm")


def record_gross(section: Section, state: Transformed, work: Working, suffix: str = "") -> None:
    """Ig, and yt from the centroid to the tension face."""
    record_outline(section, work)
    to_tension_face = work("h", section.depth, "mm") - state.neutral_axis
    if not section.is_flanged:
        work(f"Ig{suffix}", state.inertia, "mm4", "bw·h³/12")
        work(f"yt{suffix}", to_tension_face, "mm", "h/2")
        return
    work("Ag", section.area, "mm2", "bw·h + (bf − bw)·hf")
    to_flange = state.neutral_axis if section.flange_compressed else to_tension_face
    work("yf", to_flange, "mm", "(bw·h² + (bf − bw)·hf²)/(2·Ag)")
    work(f"Ig{suffix}", state.inertia, "mm4", "(bw·h³ + (bf − bw)·hf³)/3 − Ag·yf²")
    work(f"yt{suffix}", to_tension_face, "mm", "h − yf" if section.flange_compressed else "yf")


def record_cracked(
    section: Section, layers: Sequence[Layer], state: Transformed, axis: str, work: Working, suffix: str = ""
) -> None:
    """The neutral axis under the symbol `axis`, and Icr. The modular ratio must already be there, as n."""
    record_outline(section, work)
    record_layers(layers, work)
    depth = work(axis, state.neutral_axis, "mm", "the depth about which the cracked section's area balances")
    terms = [f"{'bf' if section.is_flanged and section.flange_compressed else 'bw'}·{axis}³/3"]
    if section.is_flanged and section.flange_compressed and depth > section.flange_depth:
        terms[0] += f" − (bf − bw)·({axis} − hf)³/3"
    elif (
        section.is_flanged and not section.flange_compressed and depth > section.depth - section.flange_depth
    ):
        terms.append(f"(bf − bw)·({axis} − h + hf)³/3")
    terms += [
        f"{'(n − 1)' if layer.depth < depth else 'n'}·As{index}·(d{index} − {axis})²"
        for index, layer in enumerate(layers, 1)
    ]
    work(f"Icr{suffix}", state.inertia, "mm4", " + ".join(terms))

"""Nationally determined parameters, and the clause numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from bim_rc.codes.values import Topic


@dataclass(frozen=True, slots=True)
class Annex:
    """The defaults are the recommended values. `NationalSettings` overrides the fields that it shares."""

    gamma_c: float = 1.5
    gamma_s: float = 1.15
    gamma_g: float = 1.35
    gamma_q: float = 1.5
    expression: str = "6.10"
    xi: float = 0.85
    psi0_wind: float = 0.6
    alpha_cc: float = 1.0
    alpha_cc_shear: float | None = None  # else as for bending
    alpha_ct: float = 1.0
    k1: float = 0.44
    k2: float = 1.25  # times 0.6 + 0.0014/εcu2; k4 is the same
    k3: float = 0.54
    k5: float = 0.7
    redistribution_fyk_limit: float = 600.0  # above it, k1 to k4 are at least the recommended values
    cot_theta_max: float = 2.5
    nu: float | None = None  # else by Expression 6.6N
    c_rdc: float = 0.18  # over γc
    minimum_links: float = 0.08
    maximum_steel: float = 0.04
    end_restraint: float = 0.15
    deep_beam_mesh: float = 0.001
    crack_width: float | None = None  # else by exposure
    structural_class: int = 4
    durability_cover: float | None = None  # else by Table 4.4N
    cover_deviation: float = 10.0
    shear_fck_limit: float = 90.0
    inclined_link_penalty: float = 0.0  # ν1 = ν·(1 − this·cos α)


ANNEXES: Mapping[str, Annex] = {
    "ec2": Annex(),
    "ec2-uk": Annex(
        xi=0.925,
        psi0_wind=0.5,
        alpha_cc=0.85,
        alpha_cc_shear=1.0,
        k1=0.4,
        k2=1.0,
        k3=0.4,
        end_restraint=0.25,
        deep_beam_mesh=0.002,
        crack_width=0.3,
        shear_fck_limit=50.0,
        inclined_link_penalty=0.5,
        redistribution_fyk_limit=500.0,
    ),
}


@cache
def clause(topic: Topic) -> str:
    return "EN 1990 6.4.3" if topic == "combinations" else f"EN 1992-1-1 {_CLAUSES[topic]}"


_CLAUSES: Mapping[Topic, str] = {
    "flange width": "5.3.2.1",
    "coefficients": "5.4",
    "redistribution": "5.5",
    "lateral stability": "5.9",
    "flexure": "6.1, 3.1.7",
    "ductility": "5.5, 5.6.3",
    "minimum steel": "9.2.1.1(1)",
    "maximum steel": "9.2.1.1(3)",
    "end restraint": "9.2.1.2(1)",
    "shear": "6.2.2, 6.2.3",
    "crushing": "6.2.3(3)",
    "critical section": "6.2.1(8)",
    "minimum links": "9.2.2(5)",
    "link spacing": "9.2.2(6)",
    "leg spacing": "9.2.2(8)",
    "flange shear": "6.2.4",
    "torsion": "6.3",
    "torsion crushing": "6.3.2(4)",
    "torsion steel": "6.3.2(3)",
    "torsion links": "9.2.3",
    "torsion bars": "9.2.3(4)",
    "hanger links": "9.2.5",
    "compression ties": "9.2.1.2(3)",
    "deep beam": "5.3.1(3), 6.2.2(6)",
    "strut and tie": "6.5",
    "web steel": "9.7",
    "stresses": "7.2",
    "cracking": "7.3",
    "skin steel": "7.3.3(3)",
    "span/depth": "7.4.2",
    "deflection": "7.4.3",
    "anchorage": "8.4",
    "hook": "8.4.4(2)",
    "compression anchorage": "8.4.4",
    "lap": "8.7.3",
    "bend": "8.3",
    "link hook": "8.5",
    "bar spacing": "8.2",
    "cover": "4.4.1",
    "curtailment": "9.2.1.3",
    "tension cut-off": "9.2.1.3",
    "end support": "9.2.1.4",
    "inner support": "9.2.1.5",
    "top extension": "9.2.1.3",
    "integrity": "9.10",
}

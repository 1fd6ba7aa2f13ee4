"""Shear, torsion and anchorage from the fewest keys, against each code's formulas in its own units."""

import math
from itertools import product
from typing import NamedTuple

import pytest
from pytest import approx

from bim_rc.calculator import calculate
from bim_rc.units.table import INCH


class Aci(NamedTuple):
    code: str
    us: bool

    def of(self, inch_pound, si, old_si=None):
        return inch_pound if self.us else si if self.code == "aci318-19" or old_si is None else old_si

    def ask(self, task, fc, fy, lengths, **more):
        stress, length = self.of(("psi", "in"), ("MPa", "mm"))
        given = {key: f"{value} {length}" for key, value in lengths.items()} | more
        materials = {"code": self.code, "fc": f"{fc} {stress}", "fy": f"{fy} {stress}"}
        return calculate({"task": task, **materials, **given}).answers

    @property
    def phi(self):
        return 0.85 if self.code == "aci318-99" else 0.75

    @property
    def strengths(self):
        return self.of([(3000, 40000), (8000, 75000)], [(21, 280), (55, 520)])


every_aci = pytest.mark.parametrize(
    "aci", [Aci(*each) for each in product(("aci318-19", "aci318-02", "aci318-99"), (True, False))], ids=str
)
every_eurocode = pytest.mark.parametrize(("code", "fck"), list(product(("ec2", "ec2-uk"), (30, 70))))
FYD = 500 / 1.15


@every_aci
def test_aci_shear(aci):
    b, d, mm = aci.of((14, 23.5, INCH), (350, 590, 1))
    for (fc, fy), multiple in product(aci.strengths, (0.4, 1.5, 3.3, 5.5)):
        root, fyt = fc**0.5, min(fy, aci.of(60000, 420))
        vc = aci.of(2, 0.17, 1 / 6) * root * b * d
        vs = max(multiple - 1, 0) * vc
        on_root = 0 if aci.code == "aci318-99" else aci.of(0.75, 0.062, 1 / 16)
        links = max(vs / d, on_root * root * b, aci.of(50, 0.35, 1 / 3) * b) / fyt
        spacing = d / (4 if vs > aci.of(4, 0.33, 1 / 3) * root * b * d else 2)
        shear = f"{multiple * aci.phi * vc / 1000} {aci.of('kip', 'kN')}"
        got = aci.ask("shear", fc, fy, {"web_width": b, "effective_depth": d}, shear=shear)
        assert (got["links_mm2_per_m"], got["max_spacing_mm"]) == approx((1000 * links * mm, spacing * mm))
        assert got["adequate"] == (multiple < 4.8)


@every_aci
def test_aci_torsion(aci):
    b, h, d, cover, link, mm = aci.of((14, 26, 23.5, 1.5, 0.5, INCH), (350, 650, 590, 40, 12, 1))
    lengths = {"web_width": b, "depth": h, "effective_depth": d, "cover": cover, "link_diameter": link}
    x, y = b - 2 * cover - link, h - 2 * cover - link
    for (fc, fy), multiple in product(aci.strengths, (0.5, 1.5, 6, 20)):
        root, fyt, ph = fc**0.5, min(fy, aci.of(60000, 420)), 2 * (x + y)
        torque = multiple * aci.phi * aci.of(1, 0.083, 1 / 12) * root * (b * h) ** 2 / (2 * (b + h))
        leg = torque / (aci.phi * 1.7 * x * y * fyt)
        least = aci.of(5, 0.42, 5 / 12) * root * b * h / fyt - max(leg, aci.of(25, 0.175) * b / fyt) * ph
        text = f"{torque / aci.of(1e3, 1e6)} {aci.of('kip-in', 'kNm')}"
        got = aci.ask("torsion", fc, fy, lengths, torsion=text, shear="0 kN")
        expected = [1000 * leg * mm, leg * ph * mm**2, max(leg * ph, least) * mm**2]
        keys = ("torsion_link_mm2_per_m", "torsion_longitudinal_mm2", "longitudinal_to_provide_mm2")
        assert [got[key] for key in keys] == approx([value * (multiple > 1) for value in expected])
        assert any("minimum governs" in note for note in got["notes"]) == (multiple == 1.5)
        limit = aci.phi * aci.of(10, 0.83, 5 / 6) * root
        assert got["adequate"] == (torque * ph / (1.7 * (x * y) ** 2) <= limit)


@every_aci
def test_aci_anchorage(aci):
    cover, gap, mm = aci.of((2, 3, INCH), (50, 75, 1))
    for (fc, fy), db, top in product(aci.strengths, aci.of((0.5, 1.27), (12.7, 32.3)), (False, True)):
        grade = 1.15 if aci.code == "aci318-19" and fy > aci.of(60000, 420) else 1
        factors = grade * (1.3 if top else 1) * (0.8 if db * mm < 19.2 else 1)
        ld = aci.of(3 / 40, 1 / 1.1, 0.9) * fy / fc**0.5 * factors * db / min((gap + db) / (2 * db), 2.5)
        lengths = {"bar_diameter": db, "cover": cover, "clear_spacing": gap}
        got = aci.ask("anchorage", fc, fy, lengths, top_bar=top)
        expected = [max(share * ld, aci.of(12, 300)) * mm for share in (1, 1.3)]
        assert [got["length_mm"], got["lap_length_mm"]] == approx(expected)


def by_eurocode(task, code, fck, **given):
    return calculate({"task": task, "code": code, "fc": f"{fck} MPa", "fy": "500 MPa", **given}).answers


@every_eurocode
@pytest.mark.parametrize("used", [0.6, 0.9, 1.1])
def test_eurocode_shear_and_torsion_share_the_flattest_strut(code, fck, used):
    counted = min(fck, 50) if code == "ec2-uk" else fck
    crushing = 0.6 * (1 - counted / 250) * counted / 1.5 / 2
    cot = min(1 / math.tan(math.asin(min(used, 1)) / 2), 2.5)
    web, z = {"web_width": "350 mm", "effective_depth": "640 mm"}, 576
    shear = used * crushing * 350 * z
    got = by_eurocode("shear", code, fck, **web, shear=f"{shear} N")
    assert (got["links_mm2_per_m"], got["max_spacing_mm"]) == approx((1000 * shear / (z * FYD * cot), 480))
    assert got["adequate"] == (used < 1)

    wall = 350 * 700 / 2100
    area, perimeter = (350 - wall) * (700 - wall), 2100 - 4 * wall
    torque = used / 2 * crushing * 2 * area * wall
    web |= {"depth": "700 mm", "cover": "30 mm", "link_diameter": "10 mm"}
    got = by_eurocode("torsion", code, fck, **web, shear=f"{shear / 2} N", torsion=f"{torque / 1e6} kNm")
    flow = torque / (2 * area * FYD)
    assert got["torsion_link_mm2_per_m"] == approx(1000 * flow / cot)
    assert got["torsion_longitudinal_mm2"] == approx(flow * perimeter * cot)
    assert got["checks"][0]["utilisation"] == approx(used)


@every_eurocode
def test_eurocode_anchorage(code, fck):
    fctm = 0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * math.log(1 + 68 / 10)
    for bar, top in product((12, 25, 40), (False, True)):
        bond = 2.25 * (0.7 if top else 1) * min(1, (132 - bar) / 100) * 0.7 * fctm / 1.5
        length = min(1, max(0.7, 1 - 0.15 * (35 - bar) / bar)) * bar * FYD / (4 * bond)
        place = {"bar_diameter": f"{bar} mm", "cover": "35 mm", "clear_spacing": "90 mm", "top_bar": top}
        got = by_eurocode("anchorage", code, fck, **place)
        assert (got["length_mm"], got["lap_length_mm"]) == approx((length, 1.5 * length))

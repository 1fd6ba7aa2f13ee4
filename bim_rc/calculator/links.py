"""Links for shear, and for shear with torsion."""

from dataclasses import replace
from typing import Literal

from bim_rc.calculator import fields
from bim_rc.calculator.calculation import Sheet
from bim_rc.calculator.given import Layers, Outline, needed
from bim_rc.codes.aci318 import shear as aci
from bim_rc.codes.aci318 import torsion as aci_torsion
from bim_rc.codes.ec2 import shear as ec2
from bim_rc.codes.protocol import ShearRules
from bim_rc.codes.values import LinkNeed, ShearSection
from bim_rc.errors import InputError
from bim_rc.section.shape import Section

_NO_STEEL = "VRd,c counts no tension steel, so it is at its least: give layers near effective_depth."


class _Web(Outline):
    effective_depth: fields.Depth
    layers: Layers | None = None
    axial: fields.SignedForce = 0.0
    wall_thickness: fields.Width | None = None
    cot_theta: fields.CotTheta | None = None

    def web(self) -> ShearSection:
        self.section(self.effective_depth, "effective_depth")
        if self.axial or self.wall_thickness:
            depth = needed(self.depth, "depth", "with an axial force or a hollow section")
            if 2 * (self.wall_thickness or 0) >= min(self.web_width, depth):
                raise InputError("wall_thickness: leaves no void; leave it out for a solid section")
        layers = self.reinforced(self.layers)[1] if self.layers else ()
        return ShearSection(
            self.web_width,
            # A depth is only read for the shallow beams that need fewer links, so a guess errs deep.
            self.depth or self.effective_depth + 100,
            self.effective_depth,
            sum(area for area, depth in layers if depth > self.effective_depth * 2 / 3),
            flange_depth=self.flange_depth or 0.0,
            overhangs=((self.flange_width or self.web_width) - self.web_width, 0.0),
            wall=self.wall_thickness,
            axial=self.axial,
        )

    def check_strut_angle(self, rules: ShearRules) -> None:
        least, most = (
            (1.0, rules.materials.annex.cot_theta_max) if isinstance(rules, ec2.Shear) else (0.577, 1.733)
        )
        if isinstance(rules, ec2.Shear) and self.axial < 0 and self.code == "ec2-uk":
            most = min(most, 1.25)
        if self.cot_theta is not None and not least <= self.cot_theta <= most:
            raise InputError(
                f"cot_theta: {self.cot_theta:g} is outside the code's range, {least:g} to {most:g}"
            )


class Shear(_Web):
    shear: fields.SignedForce
    link_angle: fields.LinkAngle = 90.0
    link_area: fields.Area | None = None  # all legs of one link
    link_spacing: fields.Offset | None = None
    method: Literal["simple", "detailed"] = "simple"
    moment: fields.SignedMoment | None = None

    def solve(self, sheet: Sheet) -> None:
        web, shear = self.web()._replace(link_angle_deg=self.link_angle), abs(self.shear)
        rules = self._shear_rules(sheet, web)
        need = rules.required(web, shear, 0.0, self.cot_theta, sheet.part("Links for the shear", "shear"))
        # The web's limit is at its steepest strut, unless the angle is set.
        limits = rules.strength(web, need.total, self.cot_theta or 1.0)
        sheet.part("Size of the web", "crushing")
        formula = (
            "Vu ≤ φVn,max"
            if isinstance(rules, aci.Shear)
            else f"VEd ≤ VRd,max at cotθ = {self.cot_theta or 1:g}"
        )
        sheet.check("web crushing", shear, limits.crushing, "kN", formula)
        _answer_links(sheet, need)
        sheet.answer("concrete_shear", limits.concrete, "kN")
        sheet.answer("greatest_shear", limits.crushing, "kN")
        if isinstance(rules, aci.Shear):
            self._without_links(sheet, rules, web)
        elif not web.tension_steel:
            sheet.note(_NO_STEEL)
        if self.link_area is not None or self.link_spacing is not None:
            self._given_links(sheet, rules, web, need)

    def _without_links(self, sheet: Sheet, rules: aci.Shear, web: ShearSection) -> None:
        """Since 2019 the strength without links rests on the tension steel, so it cannot be left unknown."""
        work = sheet.part("Where links may be left out", "minimum links")
        if web.tension_steel:
            sheet.answer("shear_without_links", rules.strength(web, 0.0).capacity, "kN")
        elif rules.materials.edition.year == 2019:
            section = Section(web.web_width, web.depth)
            least = self.rules(sheet.code).flexure.minimum_steel(section, web.effective_depth)
            web = web._replace(tension_steel=least)
            sheet.note(
                "The need for links assumes the least tension steel: give layers near effective_depth."
            )
        sheet.answer("links_needed", abs(self.shear) > aci.links_threshold(rules.materials, web, work))

    def _shear_rules(self, sheet: Sheet, web: ShearSection) -> ShearRules:
        rules = self.rules(sheet.code).shear
        if not isinstance(rules, aci.Shear):
            if self.method != "simple":
                raise InputError("method: applies to ACI 318 only")
            if self.link_angle < 45:
                raise InputError("link_angle: EN 1992-1-1 9.2.2(1) allows no less than 45 deg")
            self.check_strut_angle(rules)
            return rules
        if self.cot_theta is not None:
            raise InputError("cot_theta: ACI 318 fixes the strut for shear at 45 deg")
        if self.link_angle < 45:
            sheet.note("Only bent longitudinal bars may be flatter than 45°; stirrups may not.")
        return (
            rules if self.method == "simple" else replace(rules, concrete=self._detailed(sheet, rules, web))
        )

    def _detailed(self, sheet: Sheet, rules: aci.Shear, web: ShearSection) -> float:
        needed(self.layers, "layers", "for the detailed method")
        work = sheet.part("The concrete's share, from its steel", "shear")
        work("bw", web.web_width, "mm")
        work("d", web.effective_depth, "mm")
        if rules.materials.edition.year == 2019:
            return float(aci.concrete_shear_by_steel(rules.materials, web, True, work))
        if self.axial:
            raise InputError("method: the detailed method of this edition is not offered with an axial force")
        moment = abs(needed(self.moment, "moment", "for the detailed method"))
        return aci.concrete_shear_by_moment(rules.materials, web, abs(self.shear), moment, work)

    def _given_links(self, sheet: Sheet, rules: ShearRules, web: ShearSection, need: LinkNeed) -> None:
        area = needed(self.link_area, "link_area", "with link_spacing")
        sheet.answer("spacing", min(area / need.total, need.spacing_along), "mm")
        if self.link_spacing is None:
            return
        links = area / self.link_spacing
        strength = rules.strength(web, links, self.cot_theta, sheet.part("The links as given", "shear"))
        formula = "Vu ≤ φVn" if isinstance(rules, aci.Shear) else "VEd ≤ VRd"
        sheet.check("shear", abs(self.shear), strength.capacity, "kN", formula)
        sheet.check("minimum links", need.minimum, links, "mm2/m", "the minimum ≤ the links")
        sheet.check("link spacing", self.link_spacing, need.spacing_along, "mm", "s ≤ s,max")
        sheet.answer("design_shear", strength.capacity, "kN")


class Torsion(_Web):
    depth: fields.Depth
    torsion: fields.SignedMoment
    shear: fields.SignedForce = 0.0
    cover: fields.BarCover
    link_diameter: fields.Diameter
    bar_diameter: fields.Diameter = 20.0
    compatibility: fields.Flag = False
    flange_sides: Literal[1, 2] = 1

    def solve(self, sheet: Sheet) -> None:
        web, rules = self.web(), self.rules(sheet.code).shear
        self.check_strut_angle(rules)
        torque, shear = abs(self.torsion), abs(self.shear)
        work = sheet.part("The torque to design for", "torsion")
        torque = rules.design_torsion(web, torque, 0.0 if self.compatibility else torque, work)
        need = rules.required(web, shear, torque, self.cot_theta, sheet.part("Steel", "torsion"))
        steepest = self.cot_theta or 1.0
        sheet.part("Size of the web", "torsion crushing")
        formula = (
            "the web's stress over its limit ≤ 1"
            if isinstance(rules, aci.Shear)
            else f"TEd/TRd,max + VEd/VRd,max ≤ 1 at cotθ = {steepest:g}"
        )
        sheet.check("web crushing", rules.required(web, shear, torque, steepest).crushing, 1.0, "", formula)
        sheet.answer("torsion_link", need.torsion, "mm2/m")
        _answer_longitudinal(sheet, rules, web, need)
        sheet.answer("design_torsion", torque, "kNm")
        sheet.answer("torsion_counts", bool(need.twisted))
        if isinstance(rules, aci.Shear):
            m = rules.materials
            sheet.answer(
                "threshold_torsion", m.edition.shear_phi * aci_torsion.threshold_torque(m, web), "kNm"
            )
            sheet.answer("cracking_torsion", m.edition.shear_phi * aci_torsion.cracking_torque(m, web), "kNm")
        _answer_links(sheet, need)
        if need.twisted:
            sheet.answer("max_bar_spacing", rules.torsion_bars(web, need.spacing_along).spacing, "mm")
            sheet.note("The longitudinal steel is on top of that for bending, with a bar in each corner.")
        elif torque and not isinstance(rules, aci.Shear):
            sheet.note("The section does not crack under this torque and shear, so the minimum links do.")
        if self.compatibility and torque < abs(self.torsion):
            sheet.note("The members that twist this beam must carry the torque that it sheds.")

    def web(self) -> ShearSection:
        if 2 * (self.cover + self.link_diameter) >= min(self.web_width, self.depth):
            raise InputError("cover: with link_diameter it leaves no room for a closed link")
        if self.cover + self.link_diameter >= (self.wall_thickness or self.web_width):
            raise InputError("wall_thickness: does not hold cover and link_diameter")
        overhang = ((self.flange_width or self.web_width) - self.web_width) / self.flange_sides
        return (
            super()
            .web()
            ._replace(
                cover=self.cover,
                link_diameter=self.link_diameter,
                bar_diameter=self.bar_diameter,
                overhangs=(overhang, overhang * (self.flange_sides - 1)),
            )
        )


def _answer_longitudinal(sheet: Sheet, rules: ShearRules, web: ShearSection, need: LinkNeed) -> None:
    """As for bending, what strength needs is kept apart from the minimum."""
    strength, minimum = need.longitudinal, 0.0
    if need.twisted and isinstance(rules, aci.Shear):
        strength, minimum = aci_torsion.longitudinal_areas(
            rules.materials, web, aci_torsion.hoop(web), need.torsion, need.cot_theta
        )
    sheet.answer("torsion_longitudinal", strength, "mm2")
    sheet.answer("minimum_longitudinal", minimum, "mm2")
    sheet.answer("longitudinal_to_provide", need.longitudinal, "mm2")
    if minimum > strength:
        sheet.note(f"The minimum governs the longitudinal steel: provide {sheet.show(minimum, 'mm2')}.")


def _answer_links(sheet: Sheet, need: LinkNeed) -> None:
    sheet.answer("links", need.total, "mm2/m")
    sheet.answer("shear_links", need.shear, "mm2/m")
    sheet.answer("minimum_links", need.minimum, "mm2/m")
    sheet.answer("max_spacing", need.spacing_along, "mm")
    sheet.answer("max_leg_spacing", need.spacing_across, "mm")
    sheet.answer("cot_theta", need.cot_theta)

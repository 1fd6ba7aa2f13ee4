"""Crack control: bar spacing and Gergely–Lutz under ACI 318, crack width under Eurocode 2."""

import math
from dataclasses import replace

from bim_rc.calculator import fields
from bim_rc.calculator.calculation import Sheet
from bim_rc.calculator.given import Layers, Outline, needed
from bim_rc.codes.aci318.research import TOLERABLE_CRACK_WIDTHS, gergely_lutz
from bim_rc.codes.aci318.service import Service as AciService
from bim_rc.codes.common import exposure_named
from bim_rc.codes.ec2.cracking import least_crack_steel
from bim_rc.codes.ec2.service import Service as EurocodeService
from bim_rc.codes.values import TensionBars
from bim_rc.errors import InputError
from bim_rc.section.elastic import cracked
from bim_rc.section.shape import Layer, Section, tension_steel
from bim_rc.settings.national import CrackWidth


class Crack(Outline):
    eurocode_keys = ("sustained_moment", "short_term")

    depth: fields.Depth
    layers: Layers
    moment: fields.Moment
    sustained_moment: fields.Moment | None = None
    bar_diameter: fields.Diameter | None = None
    bar_spacing: fields.Offset | None = None
    exposure: str | None = None
    width_limit: CrackWidth | None = None
    modular_ratio: fields.ModularRatio | None = None
    short_term: fields.Flag = False

    def solve(self, sheet: Sheet) -> None:
        section, layers = self.reinforced(self.layers)
        if (self.sustained_moment or 0) > self.moment:
            raise InputError("sustained_moment: cannot exceed moment")
        service, bars = self.rules(sheet.code).service, self._outer_bars(sheet)
        if isinstance(service, AciService):
            self._by_aci(sheet, service, section, layers, bars)
        elif isinstance(service, EurocodeService):
            self._by_eurocode(sheet, service, section, layers, bars)
        sheet.answer("bar_spacing", bars.spacing, "mm")
        work = sheet.part("Skin steel", "skin steel")
        skin = service.skin_steel(section, tension_steel(layers).depth, bars.cover, work)
        sheet.answer("skin_steel_needed", skin is not None)
        if skin is not None:
            sheet.answer("skin_height", skin.height, "mm")
            sheet.answer("skin_spacing", skin.spacing, "mm")
            sheet.answer("skin_steel", skin.area, "mm2")

    def _outer_bars(self, sheet: Sheet) -> TensionBars:
        outer = max(self.layers, key=lambda layer: layer.depth)
        why = "unless the deepest layer names its bar"
        diameter = outer.bar.diameter_mm if outer.bar else needed(self.bar_diameter, "bar_diameter", why)
        inset = self.depth - outer.depth
        if inset <= diameter / 2:
            raise InputError("layers: the deepest bars have no cover")
        spacing = self.bar_spacing
        if spacing is None:
            count = outer.count or _count(outer.layer.area, diameter)
            spacing = self.web_width if count == 1 else (self.web_width - 2 * inset) / (count - 1)
            if spacing < diameter:
                raise InputError(
                    "layers: the deepest bars do not fit in one row; split them or give bar_spacing"
                )
            sheet.note(f"The deepest layer is taken as {count} bars across the web: set bar_spacing if not.")
        return TensionBars(diameter, spacing, inset - diameter / 2)

    def _by_aci(
        self,
        sheet: Sheet,
        service: AciService,
        section: Section,
        layers: tuple[Layer, ...],
        bars: TensionBars,
    ) -> None:
        if self.modular_ratio is not None:
            service = replace(service, modulus=service.materials.steel_modulus / self.modular_ratio)
        work = sheet.part("Bar spacing", "cracking")
        state, steel = cracked(section, layers, service.modular_ratio), tension_steel(layers)
        extreme = max(layer.depth for layer in layers)
        sheet.require(spacing := service.cracking(section, layers, bars, self.moment, self.moment, work=work))
        exposure = exposure_named(self.exposure, tuple(TOLERABLE_CRACK_WIDTHS))
        work = sheet.part("Crack width by Gergely and Lutz", source=f"ACI 224R, exposure {exposure}")
        depth, height = work("d", steel.depth, "mm"), work("h", section.depth, "mm")
        stress = work("fs", state.steel_stress(self.moment, depth), "MPa", "n·Ma·(d − kd)/Icr")
        if depth <= state.neutral_axis:
            raise InputError("layers: the main steel is not in tension")
        ratio = work(
            "β", (height - state.neutral_axis) / (depth - state.neutral_axis), "", "(h − kd)/(d − kd)"
        )
        count = work("m", _count(steel.area, bars.diameter))
        area = work("A", 2 * (height - depth) * section.web_width / count, "mm2", "2·(h − d)·bw/m")
        inset = work("dc", height - extreme, "mm", "h − dt")
        width = gergely_lutz(stress, ratio, inset, area, service.materials.constants, work)
        limit = work("wmax", self.width_limit or TOLERABLE_CRACK_WIDTHS[exposure], "mm")
        sheet.check("crack width", width, limit, "mm", "w ≤ wmax")
        sheet.check("steel is elastic", stress, work("fy", service.materials.fy, "MPa"), "MPa", "fs ≤ fy")
        _answer_width(sheet, width, limit, stress)
        sheet.answer("max_bar_spacing", spacing[0].capacity, "mm")

    def _by_eurocode(
        self,
        sheet: Sheet,
        service: EurocodeService,
        section: Section,
        layers: tuple[Layer, ...],
        bars: TensionBars,
    ) -> None:
        ratio = self.modular_ratio or (
            service.modular_ratio if self.short_term else service.sustained_modular_ratio
        )
        service = replace(service, sustained_modular_ratio=ratio, duration=0.6 if self.short_term else 0.4)
        acting = self.moment if self.sustained_moment is None else self.sustained_moment
        work = sheet.part("Crack width", "cracking")
        limits = service.cracking(
            section, layers, bars, self.moment, acting, self.exposure, self.width_limit, work
        )
        sheet.require(limits)
        stress = cracked(section, layers, ratio).steel_stress(acting, max(layer.depth for layer in layers))
        _answer_width(sheet, limits[0].demand, limits[0].capacity, stress)
        work = sheet.part("Least steel for crack control", source="EN 1992-1-1 7.3.2")
        least = least_crack_steel(section, service.tensile_strength, service.materials.fyk, work)
        sheet.check(
            "minimum steel", least, work("As", tension_steel(layers).area, "mm2"), "mm2", "As,min ≤ As"
        )


def _count(area: float, diameter: float) -> int:
    return max(round(area / (math.pi * diameter**2 / 4)), 1)


def _answer_width(sheet: Sheet, width: float, limit: float, stress: float) -> None:
    sheet.answer("crack_width", width, "mm")
    sheet.answer("width_limit", limit, "mm")
    sheet.answer("steel_stress", stress, "MPa")

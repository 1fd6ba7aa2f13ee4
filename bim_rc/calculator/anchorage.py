"""Anchorage, hook and lap lengths, with bends and cover."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from bim_rc.calculator import fields
from bim_rc.calculator.calculation import Sheet
from bim_rc.calculator.given import Task, customary, needed
from bim_rc.codes.aci318.bond import NO_11
from bim_rc.codes.aci318.bond import Bond as AciBond
from bim_rc.codes.protocol import BondRules
from bim_rc.codes.values import BarPlace
from bim_rc.errors import InputError
from bim_rc.settings.materials import Aggregate

_ACI_ONLY = ("method", "splitting_strength", "epoxy", "in_column", "tied", "end_cover")
_EUROCODE_ONLY = ("welded_cross_bars", "pressure")


class Anchorage(Task):
    bar_diameter: fields.Diameter
    cover: fields.BarCover
    clear_spacing: fields.Offset
    top_bar: fields.Flag = False
    side_cover: fields.BarCover | None = None
    end_cover: fields.Distance = 0.0
    link_area: fields.Area | None = None  # all legs of one link
    link_spacing: fields.Offset | None = None
    bar_count: fields.Count | None = None
    stress_ratio: fields.Share = 1.0
    lapped_share: fields.Share = 1.0
    bundle: Annotated[int, Field(ge=1, le=4, strict=True)] = 1
    epoxy: fields.Flag = False
    in_column: fields.Flag = False
    tied: fields.Flag = False
    welded_cross_bars: fields.Flag = False
    pressure: fields.Pressure = 0.0
    method: Literal["general", "simplified"] = "general"
    splitting_strength: fields.TensileStrength | None = None
    exposure: str | None = None
    aggregate: Aggregate | None = None

    def solve(self, sheet: Sheet) -> None:
        bond, bar, ratio = self._bond(sheet), self._place(), self.stress_ratio
        sheet.answer(
            "length", bond.tension(bar, ratio, sheet.part("Straight, in tension", "anchorage")), "mm"
        )
        if least := bond.least_links(bar):
            sheet.check("confinement", least, bar.links, "mm2/m", "Ktr is at least 0.5·db, as Atr/(s·n)")
        sheet.answer("hook_length", bond.hooked(bar, ratio, sheet.part("With a standard hook", "hook")), "mm")
        work = sheet.part("In compression", "compression anchorage")
        sheet.answer("compression_length", bond.compression(bar, ratio, work), "mm")
        if bar.diameter > bond.largest_lapped_bar:
            sheet.note("A bar this large should be coupled, not lapped.")
        work = sheet.part("Laps", "lap")
        lapped = bar.diameter <= bond.largest_lapped_bar or sheet.code.family == "ec2"
        sheet.answer("lap_length", bond.lap(bar, ratio, self.lapped_share, work) if lapped else None, "mm")
        sheet.answer("compression_lap_length", bond.compression_lap(bar, work) if lapped else None, "mm")
        self._detailing(sheet)

    def _bond(self, sheet: Sheet) -> BondRules:
        bond = self.rules(sheet.code).bond
        foreign, owner = (
            (_EUROCODE_ONLY, "Eurocode 2") if isinstance(bond, AciBond) else (_ACI_ONLY, "ACI 318")
        )
        for key in foreign:
            if getattr(self, key) != Anchorage.model_fields[key].default:
                raise InputError(f"{key}: applies to {owner} only")
        if isinstance(bond, AciBond):
            if self.bundle > 1 and self.bar_diameter > NO_11:
                raise InputError("bundle: ACI 318 allows no bundles of bars above No. 11 in a beam")
            return replace(
                bond, simplified=self.method == "simplified", splitting_strength=self.splitting_strength
            )
        if self.bar_diameter * self.bundle**0.5 > 55:
            raise InputError("bar_diameter: EN 1992-1-1 8.9.1 allows a bar or a bundle of no more than 55 mm")
        return bond

    def _place(self) -> BarPlace:
        links = 0.0
        if self.link_area or self.link_spacing or self.bar_count:
            why = "to count on the links, with link_area, link_spacing and bar_count"
            length = needed(self.link_spacing, "link_spacing", why) * needed(self.bar_count, "bar_count", why)
            links = needed(self.link_area, "link_area", why) / length
        return BarPlace(
            self.bar_diameter,
            self.cover,
            self.side_cover or self.cover,
            self.clear_spacing,
            top_bar=self.top_bar,
            links=links,
            epoxy=self.epoxy,
            in_column=self.in_column,
            tied=self.tied,
            bundle=self.bundle,
            welded_cross_bars=self.welded_cross_bars,
            pressure=self.pressure,
            end_cover=self.end_cover,
        )

    def _detailing(self, sheet: Sheet) -> None:
        detailing, diameter = self.rules(sheet.code).detailing, self.bar_diameter
        aggregate = self.aggregate or customary(sheet.code, 20, 0.75)
        # A bundle counts as one bar of its area. For that ACI asks no more than 2 in of cover.
        whole = diameter * self.bundle**0.5
        gap = detailing.clear_gap(whole, aggregate)
        if sheet.code.family == "ec2":
            cover = detailing.cover(self.exposure, whole, aggregate)
        else:
            for_bundle = min(whole, customary(sheet.code, 50, 2)) if self.bundle > 1 else 0.0
            cover = max(detailing.cover(self.exposure, diameter, aggregate), for_bundle)
        sheet.answer("bend_diameter", detailing.mandrel(diameter), "mm")
        sheet.answer("tail_90", detailing.tail(diameter, 90), "mm")
        sheet.answer("tail_180", detailing.tail(diameter, 180), "mm")
        sheet.answer("least_cover", cover, "mm")
        sheet.answer("least_clear_spacing", gap, "mm")
        sheet.part("Cover", "cover")
        exposure = self.exposure or sheet.code.exposures[0]
        given = min(self.cover, self.side_cover or self.cover)
        sheet.check("cover", cover, given, "mm", f"the least for exposure {exposure} ≤ the cover")
        sheet.part("Gap between bars", "bar spacing")
        sheet.check("bar spacing", gap, self.clear_spacing, "mm", "the least gap ≤ the clear spacing")

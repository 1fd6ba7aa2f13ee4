"""The parts of an IFC file that every model needs: units, site, storeys, materials and relationships."""

import math
import uuid
from collections import Counter, defaultdict
from pathlib import Path

import ifcopenshell
import ifcopenshell.guid

from samples.model_builder.shapes import ShapeWriter

_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}


class Project:
    """`turn` (degrees) and `offset` place the site. GlobalIds follow from names and `id_seed`."""

    def __init__(self, name="Model", *, schema="IFC4", unit="mm", turn=0.0, offset=(0, 0, 0), id_seed=""):
        self.file = file = ifcopenshell.file(schema=schema)
        self._id_seed = id_seed
        self._names = Counter()
        self._materials = {}
        self._types = {}
        self._relations = {}
        self._related = defaultdict(list)
        self._history = self._owner_history() if schema == "IFC2X3" else None
        world = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.0, 0.0, 0.0)))
        context = file.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-3 / _UNITS[unit], world)
        body = file.create_entity(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=context,
            TargetView="MODEL_VIEW",
        )
        self.shapes = ShapeWriter(file, body, _UNITS[unit])
        project = self.rooted(
            "IfcProject", name, RepresentationContexts=[context], UnitsInContext=self._units(unit)
        )
        east = math.cos(math.radians(turn)), math.sin(math.radians(turn)), 0
        site = self._place("IfcSite", "Site", project, self.shapes.axes(offset, x_axis=east))
        self._building = self._place("IfcBuilding", name, site, self.shapes.axes())
        self._storey, self._elevation = self._building, 0.0

    def storey(self, name, elevation):
        """Starts a storey, which holds the elements that follow. Their heights stay absolute."""
        self._storey = self._place(
            "IfcBuildingStorey", name, self._building, self.shapes.axes((0, 0, elevation))
        )
        self._storey.Elevation = self.shapes.length(elevation)
        self._elevation = elevation
        return self._storey

    def rooted(self, ifc_class, name, *, key=None, **attributes):
        key = f"{self._id_seed}/{ifc_class}/{key or name}"
        self._names[key] += 1
        global_id = ifcopenshell.guid.compress(
            uuid.uuid5(uuid.NAMESPACE_OID, f"{key}/{self._names[key]}").hex
        )
        return self.file.create_entity(ifc_class, global_id, self._history, name, **attributes)

    def product(self, ifc_class, name, representations=(), *, part_of=None, **attributes):
        """Its representations are in the building's axes."""
        axes = self.shapes.axes((0, 0, -self._elevation))
        product = self.rooted(
            ifc_class,
            name,
            ObjectPlacement=self.file.createIfcLocalPlacement(self._storey.ObjectPlacement, axes),
            Representation=self.file.createIfcProductDefinitionShape(None, None, representations)
            if representations
            else None,
            **attributes,
        )
        if part_of is not None or ifc_class == "IfcSpace":
            self._relate("IfcRelAggregates", self._storey if part_of is None else part_of, product)
        elif ifc_class != "IfcOpeningElement":
            self._relate("IfcRelContainedInSpatialStructure", self._storey, product)
        return product

    def material(self, material):
        """An IfcMaterial for a name, or an IfcMaterialLayerSet for pairs of name and thickness."""
        key = material if isinstance(material, str) else tuple(material)
        if key not in self._materials:
            if isinstance(key, str):
                self._materials[key] = self.file.createIfcMaterial(key)
            else:
                layers = [
                    self.file.createIfcMaterialLayer(self.material(name), self.shapes.length(thickness))
                    for name, thickness in key
                ]
                self._materials[key] = self.file.createIfcMaterialLayerSet(layers)
        return self._materials[key]

    def assign_material(self, product, material):
        self._relate("IfcRelAssociatesMaterial", self.material(material), product)

    def assign_type(self, product, type_name):
        key = f"{product.is_a()}Type", type_name
        if key not in self._types:
            self._types[key] = self.rooted(*key, PredefinedType="NOTDEFINED")
        self._relate("IfcRelDefinesByType", self._types[key], product)
        return self._types[key]

    def properties(self, owner, set_name, values):
        """A value is text, a truth value, a number, or a pair such as ("IfcLengthMeasure", 0.03)."""
        kinds = {str: "IfcLabel", bool: "IfcBoolean", float: "IfcReal", int: "IfcInteger"}
        typed = {
            name: value if isinstance(value, tuple) else (kinds[type(value)], value)
            for name, value in values.items()
        }
        written = [
            self.file.createIfcPropertySingleValue(name, None, self.file.create_entity(*value))
            for name, value in typed.items()
        ]
        property_set = self.rooted(
            "IfcPropertySet", set_name, key=f"{owner.GlobalId}/{set_name}", HasProperties=written
        )
        if owner.is_a("IfcTypeObject"):
            owner.HasPropertySets = [*(owner.HasPropertySets or ()), property_set]
        else:
            self._relate("IfcRelDefinesByProperties", property_set, owner)
        return property_set

    def finish(self):
        """The ifcopenshell.file, with its relationships written."""
        for (kind, number), related in self._related.items():
            relating = self.file.by_id(number)
            if (kind, number) not in self._relations:
                self._relations[kind, number] = self.rooted(kind, None, key=related[0].GlobalId)
            relation = self._relations[kind, number]
            relation[4], relation[5] = (
                (relating, related) if kind == "IfcRelAggregates" else (related, relating)
            )
        return self.file

    def write(self, path):
        """The same model always gives the same bytes."""
        header = self.finish().header.file_name
        header.name, header.time_stamp = Path(path).name, "2000-01-01T00:00:00"
        header.preprocessor_version, header.originating_system = "IfcOpenShell", "bim-rc samples"
        Path(path).write_bytes(self.file.to_string().encode())
        return Path(path)

    def _relate(self, kind, relating, related):
        self._related[kind, relating.id()].append(related)

    def _place(self, ifc_class, name, whole, axes):
        placement = self.file.createIfcLocalPlacement(getattr(whole, "ObjectPlacement", None), axes)
        place = self.rooted(ifc_class, name, ObjectPlacement=placement, CompositionType="ELEMENT")
        self._relate("IfcRelAggregates", whole, place)
        return place

    def _units(self, unit):
        file = self.file
        length = file.createIfcSIUnit(None, "LENGTHUNIT", {"mm": "MILLI", "cm": "CENTI"}.get(unit), "METRE")
        if unit in ("ft", "in"):
            size = file.createIfcMeasureWithUnit(file.createIfcLengthMeasure(_UNITS[unit] / 1000), length)
            dimensions = file.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0)
            length = file.createIfcConversionBasedUnit(
                dimensions, "LENGTHUNIT", "FOOT" if unit == "ft" else "INCH", size
            )
        others = ("AREAUNIT", "SQUARE_METRE"), ("VOLUMEUNIT", "CUBIC_METRE"), ("PLANEANGLEUNIT", "RADIAN")
        return file.createIfcUnitAssignment(
            [length, *(file.createIfcSIUnit(None, kind, None, name) for kind, name in others)]
        )

    def _owner_history(self):
        file = self.file
        organisation = file.createIfcOrganization(None, "bim-rc")
        user = file.createIfcPersonAndOrganization(file.createIfcPerson(None, "Unspecified"), organisation)
        application = file.createIfcApplication(organisation, "1", "bim-rc samples", "samples")
        return file.createIfcOwnerHistory(user, application, None, "NOCHANGE", None, None, None, 0)

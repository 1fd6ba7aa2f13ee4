import base64
import json
import zlib

import pytest

from bim_rc.errors import InputError
from bim_rc_ifc import record as storage
from bim_rc_ifc.record import read_record
from tests.ifc.bare_model import SCHEMAS, BareModel, written
from tests.revisions.given_bars import designed, every_shape


def stored(tmp_path, monkeypatch, schema="IFC4"):
    monkeypatch.setattr(storage, "_PART_LENGTH", 300)
    model = BareModel(schema)
    results, record = designed([model.line()], [every_shape()])
    file = written(model.file, (results, record), tmp_path / "out.ifc", bars=False)
    return record, file, next(each for each in file.by_type("IfcPropertySet") if each.Name == "BimRc_Record")


def test_a_plain_model_has_no_record():
    assert read_record(BareModel().file) is None


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_record_reads_back_from_parts_in_any_order_and_wrapped(schema, tmp_path, monkeypatch):
    record, file, properties = stored(tmp_path, monkeypatch, schema)
    properties.HasProperties = properties.HasProperties[::-1]
    last = properties.HasProperties[0]
    last.NominalValue = file.createIfcLabel(" \n".join(last.NominalValue.wrappedValue))
    assert read_record(file) == record


@pytest.mark.parametrize("harm", ["cut short", "part lost", "emptied", "edited"])
def test_a_damaged_record_is_refused(harm, tmp_path, monkeypatch):
    _, file, properties = stored(tmp_path, monkeypatch)
    part = properties.HasProperties[3]
    text = part.NominalValue.wrappedValue
    if harm == "part lost":
        properties.HasProperties = properties.HasProperties[:-1]
    else:
        changed = {"cut short": text[:255], "emptied": None, "edited": text.swapcase()}[harm]
        part.NominalValue = changed and file.createIfcText(changed)
    with pytest.raises(InputError, match=r"damaged.*--previous"):
        read_record(file)


def test_one_intact_copy_is_enough(tmp_path, monkeypatch):
    record, file, properties = stored(tmp_path, monkeypatch)
    file.createIfcPropertySet("0" * 22, None, "BimRc_Record", None, properties.HasProperties[:3])
    assert read_record(file) == record


def test_a_newer_format_is_refused_whatever_its_parts_hold(tmp_path, monkeypatch):
    _, file, properties = stored(tmp_path, monkeypatch)
    properties.HasProperties[0].NominalValue = file.createIfcInteger(2)
    properties.HasProperties = properties.HasProperties[:1]
    with pytest.raises(InputError, match=r"format 2.*newer version"):
        read_record(file)


def test_a_record_that_unpacks_without_end_is_refused(monkeypatch):
    monkeypatch.setattr(storage, "_MOST_BYTES", 1000)
    model = BareModel()
    packed = base64.b64encode(zlib.compress(json.dumps(" " * 100_000).encode())).decode()
    model.property_set("BimRc_Record", [], Part0001=packed)
    with pytest.raises(InputError, match="larger than any design"):
        read_record(model.file)

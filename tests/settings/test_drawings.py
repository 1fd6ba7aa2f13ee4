import datetime

import pytest

from bim_rc.errors import InputError
from bim_rc.settings.project import dump_settings, parse_settings


@pytest.mark.parametrize(
    ("typed", "scale"), [(25, 25), ("1 : 100", 100), ('3/8" = 1\'-0"', 32), ("1\"=1'", 12)]
)
def test_scales_are_read_as_people_write_them(typed, scale):
    settings = parse_settings({"drawings": {"elevation_scale": typed}})
    assert settings.drawings.elevation_scale == scale
    assert parse_settings(dump_settings(settings)) == settings


@pytest.mark.parametrize("typed", [0, 37, "half", True, "1/0\" = 1'"])
def test_other_scales_are_refused_by_key(typed):
    with pytest.raises(InputError, match=r"drawings\.plan_scale: .* not a standard scale"):
        parse_settings({"drawings": {"plan_scale": typed}})


def test_unquoted_numbers_and_dates_are_captions():
    given = {"job_number": 2041, "date": datetime.date(2030, 1, 31), "paper": "arch d"}
    drawings = parse_settings({"drawings": given}).drawings
    assert (drawings.job_number, drawings.date, drawings.paper) == ("2041", "2030-01-31", "ARCH D")

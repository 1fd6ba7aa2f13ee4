import pytest

from tests.dxf.reading import PlottedSheet


@pytest.fixture(scope="session", params=["office_ec2", "office_aci"])
def office(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def office_sheets(office):
    """The general sheets and the first level in full, and the lettering and dimensions of the rest."""
    paths = sorted(path for path in office.files if path.suffix == ".dxf")
    return [PlottedSheet(path, lettering_only=path.name > "rc-02") for path in paths]

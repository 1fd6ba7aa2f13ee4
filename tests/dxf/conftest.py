import pytest

from tests.dxf.reading import PlottedSheet


@pytest.fixture(scope="session", params=["office_ec2", "office_aci"])
def office(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def office_sheets(office):
    return [PlottedSheet(path) for path in sorted(office.files) if path.suffix == ".dxf"]

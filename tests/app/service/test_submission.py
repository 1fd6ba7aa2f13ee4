import io
import re
import zipfile

import httpx
import pytest

from bim_rc.settings.project import parse_settings
from tests.app.service.servers import ended, post_job, serving, submit


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return tmp_path_factory.mktemp("service") / "data"


@pytest.fixture(scope="module")
def client(data):
    with serving(data, upload_mb=2) as client:
        yield client


def stored(data):
    return sorted(data.glob("jobs/*"))


def test_a_job_gives_its_files_singly_and_together(client):
    response = post_job(client, b"beams")
    job = ended(client, response.json()["id"])
    assert response.headers["location"] == f"/api/v1/jobs/{job['id']}"
    assert (job["state"], job["progress"]) == ("finished", 1)
    assert client.get(f"jobs/{job['id']}/files/results.json").content == b"beams"
    with zipfile.ZipFile(io.BytesIO(client.get(f"jobs/{job['id']}/archive").content)) as archive:
        assert archive.namelist() == ["results.json", "model.rc.ifc"]
        assert archive.read("model.rc.ifc") == b"beams"
    for name in ("absent.txt", "..%2Fmodel.ifc", "..%2F..%2F..%2Fjobs.sqlite"):
        assert client.get(f"jobs/{job['id']}/files/{name}").status_code == 404


@pytest.mark.parametrize(
    ("name", "shown"),
    [("../../up.ifc", "up.ifc"), ("C:\\work\\Büro 2.IFC", "Büro 2.IFC"), ("<b>=1+1", "<b>=1+1")],
)
def test_a_files_name_is_shown_and_never_used(client, data, name, shown):
    assert ended(client, submit(client, name=name))["order"]["model_name"] == shown
    ours = r"data|jobs|attempts|out|[0-9a-f]{32}|jobs\.sqlite.*|(model|previous)(\.rc)?\.ifc|results\.json"
    assert all(re.fullmatch(ours, path.name) for path in (data / "jobs").rglob("*"))
    assert list(data.parent.iterdir()) == [data]


@pytest.mark.parametrize("chunked", [False, True])
def test_an_upload_past_the_limit_is_not_stored(client, data, chunked):
    before = stored(data)
    form = httpx.Request("POST", client.base_url, files={"model": ("big.ifc", b"x" * 2_000_001)})
    body = form.read()
    chunks = (body[start : start + 65536] for start in range(0, len(body), 65536))
    headers = {"Content-Type": form.headers["Content-Type"]}
    response = client.post("jobs", content=chunks if chunked else body, headers=headers)
    assert ("content-length" not in response.request.headers) == chunked
    assert response.status_code == 413
    assert "2 MB" in response.json()["detail"]
    assert stored(data) == before


@pytest.mark.parametrize(
    ("fields", "status", "cause"),
    [
        ({"fc": "30"}, 422, "materials.fc"),
        ({"code": "bs8110"}, 422, "code"),
        ({"liev": "3 kPa"}, 422, "liev: is not a known field"),
        ({"outputs": "report,film"}, 422, "film"),
        ({"previous": "../elsewhere"}, 422, "no job"),
        ({"settings": b"[loads]\nliv = '3 kPa'"}, 422, "did you mean 'live'"),
        ({"settings": b"#" * 1_000_001}, 413, "settings file"),
    ],
)
def test_a_wrong_field_is_named_and_queues_nothing(client, data, fields, status, cause):
    before = stored(data)
    response = post_job(client, **fields)
    assert response.status_code == status
    assert cause in response.json()["detail"]
    assert stored(data) == before


def test_a_request_without_a_model_says_so(client):
    assert client.post("jobs", data={"code": "ec2"}).json()["detail"] == "model: field required"
    assert client.post("jobs", data={"model": "a.ifc"}).json()["detail"] == "model: should be sent as a file"


def test_fields_beat_the_settings_file_and_blanks_do_not(client):
    file = b"code = 'ec2'\n[loads]\nlive = '2 kPa'\nroof_live = '0.6 kPa'"
    job = ended(client, submit(client, settings=file, live="5 kPa", roof_live="", code="ec2-uk"))
    settings = parse_settings(job["order"]["settings"])
    assert settings.code == "ec2-uk"
    assert (settings.loads.live, settings.loads.roof_live) == pytest.approx((0.005, 0.0006))


def test_a_revision_starts_from_the_earlier_design_and_settings(client):
    first = ended(client, submit(client, b"first ", fc="35 MPa", live="2 kPa"))["id"]
    second = submit(client, b"second", previous=first, live="4 kPa")
    assert client.delete(f"jobs/{first}").status_code == 204
    settings = parse_settings(ended(client, second)["settings"])
    assert (settings.materials.fc, settings.loads.live) == pytest.approx((35, 0.004))
    assert client.get(f"jobs/{second}/files/model.rc.ifc").content == b"first second"


def test_a_revision_needs_the_earlier_ifc(client):
    first = ended(client, submit(client, outputs="results"))["id"]
    response = post_job(client, previous=first)
    assert response.status_code == 409
    assert "ifc output" in response.json()["detail"]


def test_the_schema_is_typed_and_no_page_loads_from_elsewhere(client):
    schema = client.get(client.base_url.join("/openapi.json")).json()
    submission = schema["paths"]["/api/v1/jobs"]["post"]
    assert list(submission["requestBody"]["content"]) == ["multipart/form-data"]
    assert submission["responses"]["202"]["content"]["application/json"]["schema"]["$ref"].endswith("/Job")
    assert "finished" in schema["components"]["schemas"]["Job"]["properties"]["state"]["enum"]
    assert [client.get(client.base_url.join(path)).status_code for path in ("/docs", "/redoc")] == [404, 404]


def test_a_section_is_calculated_at_once(client):
    question = {
        "task": "capacity",
        "code": "aci318-19",
        "fc": "28 MPa",
        "fy": "420 MPa",
        "web_width": "250 mm",
        "layers": [{"area": "1530 mm2", "depth": "600 mm"}],
    }
    force = 1530 * 420
    moment_knm = force * (600 - force / (0.85 * 28 * 250) / 2) / 1e6
    answer = client.post("section", json=question).json()
    assert answer["answers"]["nominal_moment_knm"] == pytest.approx(moment_knm, rel=1e-3)
    assert "ACI 318-19" in answer["calculation"]

    refusal = client.post("section", json={**question, "web_width": "-250 mm"})
    assert refusal.status_code == 422
    assert "web_width" in refusal.json()["detail"]

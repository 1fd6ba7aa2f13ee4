import json

import pytest

from bim_rc.errors import InputError
from bim_rc_app import design, read_results
from tests.app.models import frame


def test_the_sample_passes_and_balances(office_ec2, office_aci):
    for run in (office_ec2, office_aci):
        assert {element.status for element in run.results.elements} == {"ok"}
        for level in run.results.levels:
            assert level.reaction_dead_kn == pytest.approx(level.applied_dead_kn, rel=1e-3)
            assert level.reaction_live_kn == pytest.approx(level.applied_live_kn, rel=1e-3)


def test_results_read_back_whole(office_ec2):
    (path,) = (path for path in office_ec2.files if path.name == "results.json")
    assert read_results(path) == office_ec2.results


def test_results_of_a_newer_format_are_refused(tmp_path):
    (tmp_path / "results.json").write_text(json.dumps({"format": 2}))
    with pytest.raises(InputError, match="format is 2"):
        read_results(tmp_path / "results.json")


def test_every_file_is_the_same_whatever_the_workers(tmp_path):
    model = frame(tmp_path / "m.ifc", xs=(0, 6000, 11000, 17500), ys=(0, 4000, 9000))
    alone, shared = (design(model, out=tmp_path / str(n), workers=n, outputs="all") for n in (1, 2))
    assert [path.name for path in alone.files] == [path.name for path in shared.files]
    for first, second in zip(alone.files, shared.files, strict=True):
        assert first.read_bytes() == second.read_bytes(), first.name


def test_one_bay_gives_the_hand_calculation(tmp_path):
    loads = {"superimposed_dead": "1 kPa", "live": "4 kPa", "roof_live": "4 kPa"}
    config = {"code": "ec2", "loads": loads, "analysis": {"supports": "pinned"}}
    results = design(frame(tmp_path / "m.ifc"), out=tmp_path, config=config, outputs=[]).results
    long = next(span for span in results.spans if span.clear_span_mm == 5600)
    # The slab covers half the web, so the beam adds 300 x 500 less 150 x 200.
    own, slab = 1.35 * 25 * 0.12, 1.35 * 6 + 1.5 * 4
    trapezoid = slab * 2 * (3 * 6**2 - 4 * 2**2) / 24
    assert long.tributary_area_m2 == pytest.approx(8, rel=0.01)
    assert max(s.moment_max_knm for s in long.stations) == pytest.approx(own * 6**2 / 8 + trapezoid, rel=0.01)
    assert {200, 3000, 5800} <= {station.x_mm for station in long.stations}


@pytest.mark.parametrize("code", ["aci318-19", "ec2"])
@pytest.mark.parametrize(("name", "beams"), [("revit-cn-10-storey-frame", 279), ("revit-br-frame-rebar", 25)])
def test_the_clean_public_frames_are_designed_whole(public_models, tmp_path, name, beams, code):
    results = design(public_models / f"{name}.ifc", out=tmp_path, code=code, outputs=[], workers=1).results
    assert sum(element.status != "skipped" for element in results.elements) == len(results.elements) == beams
    for level in results.levels:
        assert level.reaction_dead_kn == pytest.approx(level.applied_dead_kn, rel=1e-3)
        assert level.reaction_live_kn == pytest.approx(level.applied_live_kn, rel=1e-3)

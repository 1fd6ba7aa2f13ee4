import pytest

from bim_rc.errors import InputError
from bim_rc_app.lateral_csv import parse_lateral_csv
from bim_rc_app.settings_file import parse_settings_text, read_settings

SETTINGS = '# Büro\ncode = "ec2"\n[loads]\nlive = "2,5 kN/m²"\n'
FORCES = [
    {"beam": "1B01-1", "case": "wind", "moment_start": "45500000.0 Nmm", "moment_end": "-40000000.0 Nmm"}
]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_settings_in_any_encoding(encoding, line_end):
    settings = parse_settings_text(SETTINGS.replace("\n", line_end).encode(encoding))
    assert (settings.code, settings.loads.live) == ("ec2", pytest.approx(0.0025))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[materials]\nfc = 30 MPa\n", r"line 2 \(fc = 30 MPa\).*in quotes"),
        ("code = “ec2”\n", "straight quotes"),
        ('[materials]\ncover = "1.5""\n', "inch mark"),
        ('{"code": "ec2", "code": "ec2-uk"}', "given twice"),
        ('[lateral]\nfile = "forces.csv"\n', "unknown key 'file'"),
    ],
)
def test_a_typing_fault_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        parse_settings_text(text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "beam,case,moment_start,moment_end\n1B01-1,wind,45.5 kNm,-40 kNm\n",
        "beam,case,moment_start_knm,moment_end_knm\n1B01-1,W,45.5,-40\n",
        "Wind forces;;;\n\nSpan;Case;Moment start [kN·m];Moment end (kNm)\n 1B01-1 ;Wind;45,5;-40\n;;;\n",
        'sep=,\n"beam","case","moment_start (kNm)","moment_end (kNm)",note\n1B01-1,wind,"45,50",−40,x\n',
        "case\tbeam\tmoment_end (kNm)\tmoment_start (kNm)\nwind\t1B01-1\t-4e1\t45.5\n",
    ],
)
def test_forces_as_spreadsheets_save_them(text):
    assert parse_lateral_csv(text) == FORCES


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("B1,wind,45,5,-40", "line 2: it has more cells"),
        ('B1,wind,"4,000",1', "line 2: moment_start: .* could be"),
        ("B1,snow,1,1", "neither wind nor earthquake"),
        ("B1,wind,1", "line 2: moment_end"),
    ],
)
def test_a_doubtful_row_is_refused(row, message):
    with pytest.raises(InputError, match=message):
        parse_lateral_csv(f"beam,case,moment_start (kNm),moment_end (kNm)\n{row}\n")


def test_forces_need_a_unit():
    with pytest.raises(InputError, match=r"moment_start: .* no unit"):
        parse_lateral_csv("beam,case,moment_start,moment_end\nB1,wind,45,-40\n")


def test_the_csv_is_found_beside_the_settings(tmp_path):
    (tmp_path / "wind.csv").write_text(
        "beam,case,moment_start,moment_end\nB1,e,1 kNm,2 kNm", encoding="utf-16"
    )
    (tmp_path / "job.toml").write_text('[lateral]\nfile = "wind.csv"')
    (force,) = read_settings(tmp_path / "job.toml").lateral.forces
    assert (force.beam, force.case, force.moment_end) == ("B1", "earthquake", 2e6)

import re
import zlib

import pytest

from bim_rc.settings.drawings import DrawingSettings
from bim_rc_dxf import write_pdf, write_sheets
from tests.dxf.cases import longest_line, named, only


@pytest.fixture
def results(office_ec2):
    return named(only(office_ec2.results, longest_line(office_ec2.results)), r"二层 $\frac{ł$ (x")


def test_each_sheet_is_a_full_size_page_with_real_text(results, tmp_path):
    write_pdf(results, DrawingSettings(), tmp_path / "set.pdf")
    content = (tmp_path / "set.pdf").read_bytes()
    sizes = re.findall(rb"/MediaBox\s*\[\s*0\s+0\s+([\d.]+)\s+([\d.]+)", content)
    assert len(sizes) == len(write_sheets(results, DrawingSettings(), tmp_path))
    for size in sizes:
        assert [float(points) * 25.4 / 72 for points in size] == pytest.approx([841, 594])
    pages = b"".join(map(zlib.decompress, re.findall(rb"\nstream\n(.*?)\nendstream", content, re.DOTALL)))
    assert b"(RC-01-B01)" in pages


def test_the_same_design_gives_the_same_bytes(results, tmp_path):
    for name in ("first.pdf", "second.pdf"):
        write_pdf(results, DrawingSettings(), tmp_path / name)
    assert (tmp_path / "first.pdf").read_bytes() == (tmp_path / "second.pdf").read_bytes()
    assert b"CreationDate" not in (tmp_path / "first.pdf").read_bytes()

"""A sample of the comparison that benchmarks/section_oracles.py makes in full."""

import pytest

from benchmarks.section_oracles import TOLERANCE, bending, eurocode


def assert_agreement(comparisons):
    names, ours, theirs = zip(*comparisons, strict=True)
    expected = dict(zip(names, theirs, strict=True))
    assert dict(zip(names, ours, strict=True)) == pytest.approx(expected, rel=TOLERANCE)


@pytest.mark.parametrize("seed", range(16))
def test_sections_agree_with_concreteproperties(seed):
    assert_agreement(bending(seed))


def test_eurocode_rules_agree_with_structuralcodes():
    for seed in range(100):
        assert_agreement(eurocode(seed))

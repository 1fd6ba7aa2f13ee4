"""A sample of the comparison that benchmarks/checker_mutations.py makes in full."""

from dataclasses import replace

import pytest

from benchmarks.checker_mutations import compare
from tests.checking.cages import bars, links, plain_cage
from tests.checking.oracle import faults
from tests.random_lines import basis_for, simple_span


@pytest.mark.parametrize("seed", range(3, 11))
def test_what_the_checker_passes_the_oracle_passes(seed):
    counts, missed = compare(seed, mutations=8)
    assert counts["mutations"] == 8
    assert not missed


def test_the_oracle_can_fail_a_cage():
    basis = basis_for("ec2")
    line = simple_span(basis)
    cage = plain_cage(line, (4, 20))
    assert not faults(line, cage, basis)
    assert "sagging" in faults(line, plain_cage(line, (3, 20)), basis)[0]
    assert "shear" in faults(line, replace(cage, links=(links(line, 1500),)), basis)[0]
    assert (
        "cut each other" in faults(line, replace(cage, bars=(*cage.bars, bars(line, "top", 2, 12))), basis)[0]
    )

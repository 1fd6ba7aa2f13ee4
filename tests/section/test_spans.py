import numpy as np
import pytest
from pytest import approx

from bim_rc.section.deflection import compatible_moments, deflected_shape
from bim_rc.section.single_span import LoadedSpan

X = np.linspace(0, 1, 401)


@pytest.mark.parametrize(
    ("span", "hogging", "sagging", "reaction", "deflection"),
    [
        (LoadedSpan(1, "simple", 1), 0, 1 / 8, 1 / 2, 5 / 384),
        (LoadedSpan(1, "propped", 1), 1 / 8, 9 / 128, 5 / 8, 1 / 184.6),
        (LoadedSpan(1, "fixed", 1), 1 / 12, 1 / 24, 1 / 2, 1 / 384),
        (LoadedSpan(1, "cantilever", 1), 1 / 2, 0, 1, 1 / 8),
        (LoadedSpan(1, "simple", 0, 1, 0.5), 0, 1 / 4, 1 / 2, 1 / 48),
        (LoadedSpan(1, "propped", 0, 1, 0.5), 3 / 16, 5 / 32, 11 / 16, 1 / (48 * 5**0.5)),
        (LoadedSpan(1, "fixed", 0, 1, 0.25), 9 / 64, 9 / 128, 27 / 32, 0.0028125),
        (LoadedSpan(1, "cantilever", 0, 1, 1), 1, 0, 1, 1 / 3),
    ],
)
def test_closed_forms(span, hogging, sagging, reaction, deflection):
    assert (span.end_moments[0], span.greatest_sagging, span.reactions[0]) == approx(
        (hogging, sagging, reaction)
    )
    tip = "end" if span.supports == "cantilever" else None
    assert deflected_shape(X, span.moment(X), tip).max() == approx(deflection, rel=1e-3)


def test_a_cantilever_may_point_either_way():
    moments = LoadedSpan(1, "cantilever", 1).moment(X)
    assert deflected_shape(X + 5, moments[::-1], "start")[::-1] == approx(deflected_shape(X, moments, "end"))


def test_soft_ends_shed_moment_until_they_are_built_in_again():
    """Under a central load, with the outer quarters twice as flexible, the end moment is 5/48."""
    flexibility = np.where(np.abs(X - 0.5) > 0.25, 2.0, 1.0)
    moments = compatible_moments(X, LoadedSpan(1, "fixed", 0, 1, 0.5).moment(X), flexibility, (True, True))
    assert (moments[0], moments[-1]) == approx((-5 / 48, -5 / 48), rel=0.005)

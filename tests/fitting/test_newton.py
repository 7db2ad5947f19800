"""The search for one start, in plain floats, against the search for many."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_core.fitting.newton import maximise
from reliability_core.fitting.newton_single import maximise_one

LOW, HIGH = np.array([-1.0, -1.0]), np.array([1.0, 1.0])
places = st.floats(-2, 2)


@settings(max_examples=40)
@given(places, places, st.floats(-0.9, 0.9), st.sampled_from([1, 2]))
def test_both_reach_the_highest_point_in_the_box(x, y, tilt, axes):
    def score(points, _problems):
        first, last = points[..., 0] - x, (points[..., -1] - y) * (axes - 1)
        return -(first**2 + 2 * tilt * first * last + last**2) - first**4

    line = np.linspace(-1, 1, 201)
    highest = score(np.stack(np.meshgrid(*[line] * axes), axis=-1), None).max()
    box = np.zeros((1, 1, axes)), LOW[:axes], HIGH[:axes]
    with np.errstate(all="ignore"):
        one, many = maximise_one(score, *box), maximise(score, *box)
    assert one.scores[0] >= highest - 1e-6
    assert one.points == pytest.approx(many.points, abs=1e-4)

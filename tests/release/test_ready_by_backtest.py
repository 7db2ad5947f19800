"""A sample of the back-test of ready dates. `python -m tests.backtests.ready_by` runs all."""

import numpy as np
import pandas as pd

from tests.backtests import ready_by
from tests.backtests.ready_by import missed


def test_a_sample_of_releases_is_within_two_standard_errors_of_the_targets():
    cuts = ready_by.followed_for_a_year()
    sample = np.random.default_rng(0).choice(len(cuts), 80, replace=False)
    dates, defects = ready_by.tried([cuts[each] for each in sample])
    assert set(dates.kind) == {"quiet", "severe", "waived"}
    assert missed(dates, defects, errors=2) == []
    dates[0.9] = dates[0.5] / 2
    misses = missed(dates, defects.assign(chance=defects.chance**0.5), errors=2)
    assert {"the 90% dates", "a defect's chance"} <= {each.partition(" of ")[0] for each in misses}


def test_a_project_has_no_say_in_the_constants_it_is_scored_with():
    rows = {"project": list("aabb"), "design": [0, 1, 0, 1], "first": 1}
    dates = pd.DataFrame(rows | dict.fromkeys((28, 84), (0.9, 0.1, 0.2, 0.8)))
    assert ready_by.left_out(dates, dates)[0][28].tolist() == [0.1, 0.2]

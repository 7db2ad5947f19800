"""A sample of the back-test of open defects. `python -m tests.backtests.open_defects` runs all."""

import numpy as np

from tests.backtests import open_defects
from tests.backtests.open_defects import Tried, missed, releases


def test_a_sample_of_releases_is_within_two_standard_errors_of_the_targets():
    # A release has four cuts, so every fifth is a fair sample.
    cuts = releases()[::5]
    (tried,) = open_defects.tried(cuts)
    assert missed(tried, cuts, errors=2) == []
    too_sure = tried._replace(ranges=tried.ranges[..., [1, 1, 1]], chances=tried.chances.round())
    assert {"held at least 86%", "interval score"} < set(missed(too_sure, cuts, errors=2))


def test_a_project_has_no_say_in_the_constants_it_is_scored_with():
    def missing_by(*amounts):
        return Tried(np.ones((2, 1, 3)) * np.reshape(amounts, (2, 1, 1)), *np.zeros((3, 2, 1)))

    chosen = open_defects.left_out([missing_by(1, 9), missing_by(8, 2)], np.array(["a", "b"]))
    assert chosen.ranges[:, 0, 0].tolist() == [8, 9]

"""Musa's demonstration chart."""

import math

import numpy as np
import pytest

from reliability_core import FailureData
from reliability_core.evaluation.reliability.demonstration import Risks, demonstration


def test_the_lines_are_musas():
    assert Risks().reject_line([0, 16]) == pytest.approx([3.170, 26.253], abs=0.001)
    assert Risks().accept_line([0, 16]) == pytest.approx([-3.170, 19.913], abs=0.001)
    uneven = Risks(ratio=3, supplier=0.05, user=0.2)
    assert uneven.accept_line(5) == pytest.approx((math.log(0.2 / 0.95) + 10) / math.log(3))
    assert uneven.reject_line(5) == pytest.approx((math.log(0.8 / 0.05) + 10) / math.log(3))


@pytest.mark.parametrize(
    ("objective", "decision"), [(1, "accept"), (0.4, "continue"), (0.1, "reject")]
)
def test_five_failures_in_ten_hours(objective, decision):
    shown = demonstration(FailureData.from_times([1, 3, 4, 7, 9], end=10), objective, Risks())
    needed = 5 * math.log(2) + math.log(9)
    assert shown.decision == decision
    assert shown.time_to_accept == pytest.approx(max(needed / objective - 10, 0))
    assert shown.strictest == pytest.approx(needed / 10)


def test_the_time_to_accept_and_the_strictest_objective_are_just_enough():
    random = np.random.default_rng(0)
    for _ in range(20):
        data = FailureData.from_gaps(random.exponential(3, random.integers(1, 30)))
        risks = Risks(random.uniform(1.2, 4), *random.uniform(0.01, 0.3, 2))
        strictest = demonstration(data, None, risks).strictest
        assert demonstration(data, strictest, risks).decision == "accept"
        short = demonstration(data, strictest * 0.99, risks)
        for share, accepted in [(0.99, False), (1, True)]:
            later = data.until(data.end + share * short.time_to_accept)
            assert (demonstration(later, short.objective, risks).decision == "accept") == accepted


@pytest.mark.parametrize(("rate", "wrong", "risk"), [(1, "reject", 0.05), (2, "accept", 0.2)])
def test_a_test_run_to_the_letter_errs_about_as_often_as_its_risks_say(rate, wrong, risk):
    runs = np.random.default_rng(1).exponential(1 / rate, (800, 100))
    firsts = [
        demonstration(FailureData.from_gaps(run), 1, Risks(2, 0.05, 0.2)).first for run in runs
    ]
    assert 0.6 * risk < firsts.count(wrong) / len(runs) < 1.15 * risk

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core.data import Clock
from reliability_core.phrasing import figure, percent, rough

MONDAY = date(2026, 1, 5)


def test_midnight_closes_one_day_and_opens_the_next():
    clock = Clock("days", first_day=MONDAY)
    assert (clock.moment(7), clock.moment(7, starting=True)) == ("11 Jan 2026", "12 Jan 2026")


def test_working_days_skip_the_weekend():
    clock = Clock("working days", first_day=MONDAY)
    assert [clock.day(time).day for time in (5, 5.5, 10)] == [9, 12, 16]
    assert clock.time_of(date(2026, 1, 11)) == 5


@given(st.integers(0, 3000), st.sampled_from(["hours", "days", "weeks", "months"]), st.floats(0, 9))
def test_a_day_comes_back_from_its_time(days, unit, origin):
    clock, day = Clock(unit, origin, MONDAY), MONDAY + timedelta(days=days)
    assert clock.day(clock.time_of(day)) == day


def test_the_far_future_still_has_a_date():
    assert Clock("days", first_day=MONDAY).day(1e18).year > 3000


def test_one_clock_is_placed_on_another():
    later = Clock("days", origin=2, first_day=MONDAY + timedelta(days=10))
    assert Clock("days", first_day=MONDAY).offset_of(later) == 12


@pytest.mark.parametrize(
    ("said", "words"),
    [
        (figure(88682), "88,682"),
        (figure(0.012345), "0.0123"),
        (figure(2.5), "2.5"),
        (rough(88682), "89,000"),
        (percent(0.9999), "over 99%"),
        (Clock("days", first_day=MONDAY).span(28), "4 weeks"),
        (Clock("hours").span(1), "1 hour"),
        (Clock("weeks", origin=3).moment(2), "week 5"),
    ],
)
def test_numbers_are_said_as_people_say_them(said, words):
    assert said == words

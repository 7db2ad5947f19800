import random

from hypothesis import given
from hypothesis import strategies as st

from reliability_core.alerts.status_changes import Told, observe

HOUR, DAY = 3600, 86_400
ORDER = ["ready", "on-track", "in-doubt", "at-risk"]


def messages(seen, step=HOUR):
    """The places in `seen` at which a message is sent."""
    told, sent = Told(), []
    for place, (status, chance) in enumerate(seen):
        told, send = observe(told, status, chance, place * step)
        sent += [place] * send
    return sent


def test_the_first_status_and_an_unchanged_one_send_nothing():
    assert messages([(None, None), ("in-doubt", 0.6), ("in-doubt", 0.7), (None, None)]) == []


def test_odds_that_hover_for_a_month_send_two_messages_at_most():
    for step in (HOUR, DAY):
        chance = random.Random(step)
        odds = [chance.uniform(0.76, 0.84) for _ in range(30 * DAY // step)]
        seen = [("on-track" if each >= 0.8 else "in-doubt", each) for each in odds]
        assert 1 <= len(messages(seen, step)) <= 2


def test_better_news_is_told_when_it_is_clear_or_has_lasted():
    fall = [("on-track", 0.81), ("in-doubt", 0.79)]
    assert messages([*fall, ("on-track", 0.995)]) == [1, 2]
    assert messages([*fall, *[("on-track", 0.82)] * 10], DAY) == [1, 2 + 7]
    assert messages([*fall, *[("ready", 0.9)] * 30]) == [1, 2 + 24]


@given(st.lists(st.tuples(st.sampled_from(ORDER), st.floats(0, 1), st.integers(0, 9 * DAY))))
def test_the_last_message_is_never_better_than_the_truth_and_never_repeated(steps):
    told, believed, now = Told(), None, 0
    for status, chance, pause in steps:
        now += pause
        told, send = observe(told, status, chance, now)
        assert not (send and status == believed)
        believed = status if send or believed is None else believed
        assert ORDER.index(believed) >= ORDER.index(status)

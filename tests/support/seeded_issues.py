"""Simulated issues, with which the real and the fake trackers are filled."""

import random
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

DUE = {"4.2": date(2031, 3, 14), "4.3": None}


@dataclass
class Issue:
    """`number` counts from 1 in its project. `level` is 0 for the worst of four priorities."""

    number: int
    title: str
    is_bug: bool
    level: int
    release: str
    created: datetime
    closed: datetime | None
    updated: datetime


def now():
    return datetime.now(UTC).replace(microsecond=0)


def simulated_issues(bugs, days=90):
    """Bugs that come ever more slowly until two hours ago, with a feature after every tenth."""
    chance, end = random.Random(bugs), now() - timedelta(hours=2)
    issues = []
    for place in range(bugs + bugs // 10):
        share = (place + 1) / (bugs + bugs // 10)
        created = end - timedelta(seconds=round(days * 86400 * (1 - (share + share**2) / 2)))
        closed = created + timedelta(seconds=round(chance.expovariate(1 / (12 * 86400))))
        closed = closed if closed < end and place % 7 else None
        is_bug, release = place % 11 != 10, "4.3" if place % 5 == 4 else "4.2"
        title = f"Simulated {'defect' if is_bug else 'feature'} {place + 1}, “größer”"
        level = chance.choice([0, 1, 1, 2, 2, 2, 3])
        issues.append(
            Issue(place + 1, title, is_bug, level, release, created, closed, closed or created)
        )
    return issues

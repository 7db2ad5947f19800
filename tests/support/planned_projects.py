"""Simulated projects of every kind of file, each with a plan, for property tests."""

from functools import cache

import numpy as np
from hypothesis import strategies as st

from reliability_core import Settings, analyze, read
from tests.support import shop
from tests.support.shop import SEVERE, day

TODAY = 111
KINDS = ("log", "status", "sheet", "undated")
_COURSES = {"fading": 5 * np.exp(-np.arange(200) / 40), "steady": [1.2] * 200}


@cache
def data_of(kind, course="fading"):
    """A log with closing dates or only a status, or a weekly sheet with dates or without."""
    rows = shop.defects(_COURSES[course])
    if kind in ("log", "status"):
        return shop.analysis(rows, TODAY, dated=kind == "log").data
    weeks = np.arange(0, TODAY + 2, 7) - 0.5
    found, fixed = (np.histogram([row[at] for row in rows], weeks)[0] for at in (0, 1))
    labels = [day(7 * n + 6) if kind == "sheet" else n + 1 for n in range(found.size)]
    lines = (",".join(map(str, row)) for row in zip(labels, found, fixed, strict=True))
    header = f"{'Date' if kind == 'sheet' else 'Week'},Found,Fixed"
    return read("\n".join([header, *lines]).encode()).data


def planned(kind, weeks):
    return (TODAY + 1) // 7 + weeks if kind == "undated" else day(TODAY + 7 * weeks)


def analysis(kind, course="fading", **fields):
    rate = {"fix_rate": 4} if kind == "status" else {}
    return analyze(data_of(kind, course), Settings(**{"models": (), **rate, **fields}))


def changed(analysis, **fields):
    return analyze(analysis.source, Settings(**analysis.settings.model_dump() | fields))


@st.composite
def projects(draw, weeks=(None, 0, 1, 3, 8)):
    """An analysis with criteria round today's counts, and perhaps what-ifs and a checklist."""
    kind, course = draw(st.sampled_from(KINDS)), draw(st.sampled_from(list(_COURSES)))
    defects, weeks = data_of(kind, course).defects, draw(st.sampled_from(weeks))
    offered = [{"at_most": draw(st.integers(0, int(defects.open.sum()) + 10))}]
    offered += [{"measure": "new", "at_most": draw(st.sampled_from([0, 2, 6, 30]))}]
    fields = {"confidence": draw(st.sampled_from([0.8, 0.9, 0.95]))}
    if defects.individual:
        offered += [{"at_most": draw(st.integers(0, 6)), **SEVERE}]
        keys = st.sampled_from(defects.labels.keys[defects.open].tolist())
        fields["waivers"] = [{"key": key} for key in draw(st.lists(keys, max_size=3))]
    fields["criteria"] = draw(st.lists(st.sampled_from(offered), min_size=1, unique_by=repr))
    fields["deferred"] = draw(st.sampled_from([0, 0, 0, 3]))
    done = draw(st.sampled_from([None, None, False, True]))
    fields["checklist"] = [] if done is None else [{"text": "Sign-off", "done": done}]
    return analysis(kind, course, planned=None if weeks is None else planned(kind, weeks), **fields)

"""The figures that a review freezes."""

import numpy as np

from reliability_core import Analysis, FailureData, Settings
from reliability_core.analysis.defect_list import DefectList
from reliability_core.phrasing import capital, percent
from reliability_core.readers import Reading
from reliability_core.record.caveats import caveats
from reliability_core.release.readiness import Readiness
from reliability_core.release.waivers import idle_waivers
from reliability_core.verdict.odds_words import today_in_words
from reliability_core.workspace.reviews import Figures

_MOST_DEFECTS = 200


def figures_of(reading: Reading, analysis: Analysis) -> Figures:
    dated, headline = analysis.on_calendar, analysis.headline
    data, readiness, backlog = dated.data, analysis.readiness, analysis.backlog
    ahead = readiness.time - data.end if readiness else 0
    forecast = backlog.open_after(ahead) if backlog and ahead > 0 else None
    return Figures(
        status=headline.status.words if headline.status else "",
        sentence=headline.sentence,
        as_of=data.clock.moment(data.end),
        cards=tuple((each.label, each.value, each.detail) for each in headline.cards),
        caveats=(*caveats(reading, analysis), *reading.warnings),
        criteria=_criteria(readiness) if readiness else (),
        in_the_way=_in_the_way(analysis),
        chance=readiness.chance if readiness else None,
        assessed=data.clock.moment(readiness.time) if readiness else "",
        ready_by=_ready_by(data, readiness) if readiness else "",
        found=data.failures,
        open=backlog.open if backlog else None,
        open_then=(forecast.low, forecast.high) if forecast else None,
        idle_waivers=_idle_waivers(data, analysis.settings),
    )


def _ready_by(data: FailureData, readiness: Readiness) -> str:
    if readiness.criteria_met:
        return "Met, but for the checklist" if readiness.unchecked else "Met on that day"
    sure = f"{readiness.confidence:.0%} sure"
    return f"{sure} by {data.clock.moment(readiness.date)}" if readiness.date else "Not in reach"


def _criteria(readiness: Readiness) -> tuple[tuple[str, bool, str], ...]:
    rows = []
    for each in readiness.criteria:
        chance = "" if each.chance is None else f"chance {percent(each.chance)}"
        today = today_in_words(each) if each.criterion else ""
        rows.append((capital(each.text), each.met, _joined(today, chance, each.problem or "")))
    rows += [(each.text, each.done, _joined(each.who, each.note)) for each in readiness.checklist]
    return tuple(rows)


def _in_the_way(analysis: Analysis) -> tuple[tuple[str, str], ...]:
    listed = DefectList.of(analysis)
    rows = listed.worst("in-the-way", _MOST_DEFECTS, waived=False).rows if listed else []
    return tuple((row.key, row.title) for row in rows)


def _idle_waivers(data: FailureData, settings: Settings) -> tuple[tuple[str, str], ...]:
    if data.defects is None or not settings.waivers:
        return ()
    against = np.zeros(data.defects.size, bool)
    for criterion in settings.criteria:
        if not criterion.problem(data):
            against |= criterion.against(data)
    return tuple(idle_waivers(data.defects, settings.waivers, against).items())


def _joined(*parts: str) -> str:
    return "; ".join(filter(None, parts))

"""Leaves slow results out of the first answer, and marks them as pending until they follow."""

from contextlib import suppress
from dataclasses import replace
from time import monotonic

from pydantic import BaseModel, Field

from components.page_data import PageData, Pending
from components.tabs import TABS
from reliability_core import Analysis, InputError
from reliability_core.release.criteria import groups_of
from reliability_core.workspace.view import Key, Tab

# Each further answer may take this much longer than the last, so the work always comes to an end.
_PATIENCE_SECONDS = 0.25


class DeferredWork(BaseModel):
    """Records what the last answer left unfinished. The browser sends it back with its next
    request.

    `best` are the models last ranked best. `turn` counts the answers since the last change,
    whose `field_errors` must stay on the screen through them.
    """

    best: tuple[Key, ...] = Field(default=(), max_length=10)
    unranked: bool = False
    undated: bool = False
    turn: int = Field(default=0, ge=0, le=10**6)
    field_errors: dict[str, str] = Field(default={}, max_length=201)


def without_slow_work(
    page_data: PageData, before: PageData, tab: Tab, last: DeferredWork, changed: bool
) -> tuple[PageData, DeferredWork]:
    """Returns the page data to show at once, and the work that is left for later.

    `changed` is false when the browser asks for that remaining work.
    """
    undated = changed and _dates_can_wait(page_data, before, last)
    page_data, work = _without_slow_models(page_data, before, tab, last, changed)
    if undated:
        analysis = replace(page_data.analysis, dates_pending=True)
        pending = page_data.pending._replace(dates=True)
        page_data = replace(page_data, analysis=analysis, pending=pending)
    return page_data, work.model_copy(update={"undated": undated})


def _dates_can_wait(page_data: PageData, before: PageData, last: DeferredWork) -> bool:
    """Whether the ready dates can be left for a later answer.

    New paths are slow to simulate up to far dates. The status needs them only to the planned day.
    """

    def paths(analysis: Analysis) -> object:
        settings = analysis.settings
        groups = groups_of(settings.criteria)
        return analysis.on_calendar.data, settings.fix_speed, settings.fix_rate, groups

    analysis = page_data.analysis
    on_open = any(each.measure == "open" for each in analysis.settings.criteria)
    if not (on_open and analysis.on_calendar.period.planned):
        return False
    same_file = page_data.reading.data == before.reading.data
    return same_file and (last.undated or paths(analysis) != paths(before.analysis))


def _without_slow_models(
    page_data: PageData, before: PageData, tab: Tab, last: DeferredWork, changed: bool
) -> tuple[PageData, DeferredWork]:
    analysis, turn = page_data.analysis, 0 if changed else last.turn + 1
    if tab == "models":
        details = _left_after(analysis, _PATIENCE_SECONDS * (turn + 1))
        page_data = replace(page_data, pending=Pending(details=details))
    if tab == "effort" and analysis.supports_covariates:
        with suppress(InputError):  # The tab says why.
            share = analysis.covariate_search.advance(_PATIENCE_SECONDS * (turn + 1))
            percent = 0 if share is None else max(round(100 * share), 1)
            page_data = replace(page_data, pending=Pending(covariates=percent))
    if analysis.settings.models != "best":
        return page_data, DeferredWork(turn=turn)
    unranked = changed and (last.unranked or analysis.model_data != before.analysis.model_data)
    if not unranked or (tab in TABS and TABS[tab].compares_models):
        return page_data, DeferredWork(best=analysis.models, turn=turn)
    same_file = page_data.reading.data == before.reading.data
    best = tuple(model for model in last.best if same_file and model in analysis.applicable)
    draft = replace(analysis, settings=analysis.settings.model_copy(update={"models": best}))
    page_data = replace(page_data, analysis=draft, pending=page_data.pending._replace(ranking=True))
    return page_data, DeferredWork(best=best, unranked=True)


def _left_after(analysis: Analysis, seconds: float) -> tuple[str, ...]:
    """Computes limits and hold-out scores for `seconds`, best model first. Returns the models
    left."""
    models = tuple(analysis.ranking().places)
    deadline = monotonic() + seconds
    for done, model in enumerate(models):
        if monotonic() > deadline:
            return models[done:]
        analysis.limits(model)
        analysis.hold_outs(model)
    return ()

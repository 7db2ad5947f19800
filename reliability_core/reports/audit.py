"""The audit report, from which someone else can redo the analysis."""

import json
import math
import shlex
from dataclasses import replace

from pydantic import BaseModel

from reliability_core.analysis.results import Analysis
from reliability_core.analysis.settings import MODELS
from reliability_core.evaluation import KS_NOTE
from reliability_core.evaluation.trends.whole_history import LAPLACE_CRITICAL
from reliability_core.phrasing import faults, figure, listing_of, rough
from reliability_core.record.assumptions import FORECAST_ASSUMES, assumptions
from reliability_core.reports import minutes, sections
from reliability_core.reports.document import (
    Block,
    Bullets,
    Code,
    Heading,
    Paragraph,
    Signatures,
    Table,
)
from reliability_core.reports.report_data import ReportData, Source
from reliability_core.verdict.trend_words import trend_sentence, why_laplace_differs

_MOST_DEFECTS = 100
_RANKING = (
    "Models that pass the fit test come first, in the order of how well they predicted each next "
    "observation (Nikora and Lyu). The verdict follows the forecast, which blends several growth "
    "curves and allows for their uncertainty. It does not depend on this choice."
)


def audit_report(report: ReportData) -> list[Block]:
    analysis = report.analysis
    if analysis.settings.models == "applicable":  # Nobody chose: report the best, not all.
        best = analysis.settings.model_copy(update={"models": "best"})
        analysis = replace(analysis, settings=best)
    return [
        *sections.verdict(report, "audit report"),
        *sections.criteria(report),
        *sections.changes(report),
        *sections.defects_in_the_way(report, _MOST_DEFECTS),
        *sections.known_issues(report),
        *_data(report),
        *_settings(report),
        *_trend(analysis),
        *_models(analysis),
        *_measures(analysis),
        *_mean_gaps(analysis),
        *_release_time(analysis),
        Heading("What the forecast assumes"),
        Bullets(FORECAST_ASSUMES),
        *minutes.every_review(report.minutes),
        *minutes.open_actions(report.minutes),
        Heading("Signatures"),
        Signatures(("Prepared by", "Checked by", "Release approved by")),
    ]


def command_for(source: Source, analysis: Analysis) -> str:
    """The command that gives this analysis again, for a POSIX shell."""
    chosen = {"reading": _given(source.options), "settings": _given(analysis.settings)}
    names = [f"./{file.name}" if file.name.startswith("-") else file.name for file in source.files]
    merge = ["--merge"] * (len(names) > 1)
    settings = json.dumps(chosen, ensure_ascii=False)
    return shlex.join(["faultcast", "analyze", *names, *merge, "--settings", settings])


def _data(report: ReportData) -> list[Block]:
    reading, files = report.reading, report.source.files if report.source else ()
    return [
        Heading("The data, and what was left out"),
        *(Paragraph(f"File: {file.name}. SHA-256: {file.sha256}") for file in files),
        Paragraph(reading.summary),
        Bullets([*reading.notes, *report.analysis.notes] or ["Nothing was left out."]),
    ]


def _settings(report: ReportData) -> list[Block]:
    analysis, source = report.analysis, report.source
    blocks: list[Block] = [
        Heading("Settings"),
        Table(["Setting", "In force"], list(assumptions(analysis).items()), 2),
        Paragraph(f"Analysis: {_every_field(analysis.settings)}.", muted=True),
    ]
    if source:
        read = f"Reading, where null or [] means detected: {_every_field(source.options)}."
        blocks.append(Paragraph(read, muted=True))
    blocks.append(Heading("To redo the analysis"))
    if not (source and source.files):
        return [*blocks, Paragraph("This is a built-in sample. Open it with the settings above.")]
    how = (
        "Install the version of Faultcast that is named at the top, check the file's SHA-256, and "
        "run this command in its folder. Add --json for every figure in full. On Windows, save the "
        "text between the quotation marks as a file, and give that file's name instead."
    )
    return [*blocks, Paragraph(how), Code(command_for(source, analysis))]


def _given(settings: BaseModel) -> dict[str, object]:
    return settings.model_dump(mode="json", exclude_defaults=True)


def _every_field(settings: BaseModel) -> str:
    fields = settings.model_dump(mode="json", exclude={"examples", "waivers", "checklist"})
    return "; ".join(f"{name} {json.dumps(fields[name], ensure_ascii=False)}" for name in fields)


def _trend(analysis: Analysis) -> list[Block]:
    trend = analysis.trend
    laplace = "The Laplace factor over the whole history has no value."
    if trend.laplace is not None:
        laplace = (
            f"The Laplace factor over the whole history is {trend.laplace:z.2f}. Beyond "
            f"±{LAPLACE_CRITICAL} it is significant at the 5% level, and below zero means growth."
        )
    lately = trend_sentence(analysis.data, trend.recent), why_laplace_differs(trend)
    said = f"{laplace} {trend.reading}", " ".join(filter(None, lately))
    return [Heading("Trend test"), *map(Paragraph, said)]


def _models(analysis: Analysis) -> list[Block]:
    ranking = analysis.ranking()
    why = "These models were chosen by the user."
    if analysis.settings.models == "best":
        why = f"These are the best different curves of the {len(analysis.applicable)} models tried."
    blocks: list[Block] = [
        Heading("The chosen models"),
        Paragraph(f"{why} {_RANKING} {ranking.note}"),
    ]
    for model in analysis.models:
        fit, test, place = analysis.fit(model), analysis.goodness(model), ranking.places.get(model)
        limits = analysis.limits(model) if fit.curve else {}
        facts = [f"Assumes: {MODELS[model].assumptions}", fit.message]
        facts += [f"Rank {place.rank}. {place.reason}"] if place else []
        facts += [
            f"Parameter {name} = {figure(value, 6)}{_limits(*limits.get(name, (None, None)))}"
            for name, value in fit.parameters.items()
        ]
        if fit.loglik is not None and fit.aic is not None:
            facts.append(f"Log-likelihood {fit.loglik:z,.2f}; AIC {fit.aic:z,.2f}")
        if test:
            passes = "passes" if test.passed else "fails"
            facts.append(f"Fit test: {passes}, with a K-S distance of {test.distance:.3f}")
        blocks += [Paragraph(f"{MODELS[model].name} ({model})"), Bullets(list(filter(None, facts)))]
    return [*blocks, Paragraph(KS_NOTE, muted=True)]


def _limits(low: float | None, high: float | None) -> str:
    if low is None and high is None:
        return ""
    edges = ("no limit" if edge is None else figure(edge) for edge in (low, high))
    return f" (90% limits: {' to '.join(edges)})"


def _measures(analysis: Analysis) -> list[Block]:
    if not analysis.curves:
        return [Heading("Reliability today"), Paragraph("No chosen model could be fitted.")]
    clock, today = analysis.data.clock, analysis.data.end
    mission = clock.span(analysis.mission) + ("" if analysis.settings.mission else ", an example")
    header = [
        "Model",
        "Faults left",
        f"Intensity (per {clock.singular})",
        f"MTBF ({clock.unit})",
        f"Reliability ({mission})",
    ]
    rows, left = [], {}
    for model, curve in analysis.curves.items():
        name, rate = MODELS[model].name, float(curve.typical_rate(today))
        left[name] = float(curve.remaining(today))
        mtbf = figure(1 / rate) if rate > 0 else "no failure is expected"
        reliability = f"{float(curve.reliability(analysis.mission, today)):.3f}"
        rows.append([name, faults(left[name]), figure(rate), mtbf, reliability])
    terms = (
        "MTBF is 1 / intensity. Reliability is the chance of no failure in a mission from today."
    )
    return [
        Heading("Reliability today"),
        Table(header, rows),
        Paragraph(f"{terms} {_why_they_differ(left)}"),
    ]


def _mean_gaps(analysis: Analysis) -> list[Block]:
    """The four means of the Reliability tab, which need failure times."""
    means = {
        MODELS[model].name: table.columns
        for model in analysis.curves
        if (table := analysis.mtbf(model)) and table.numbers.size
    }
    if not means:
        return []
    rows = [
        [name, *(_mean(column.values[-1]) for column in columns.values())]
        for name, columns in means.items()
    ]
    header = ["Model", *map(str.capitalize, next(iter(means.values())))]
    unit = analysis.data.clock.unit
    said = f"The four means of the time between failures at the last failure, in {unit}:"
    return [Paragraph(said), Table(header, rows)]


def _mean(value: float) -> str:
    return figure(value) if value < math.inf else "does not exist"


def _why_they_differ(left: dict[str, float]) -> str:
    endless = [name for name, count in left.items() if math.isinf(count)]
    finite = sorted({faults(count): count for count in left.values() if count < math.inf}.values())
    said = []
    if endless:
        said.append(
            f"The faults left cannot be estimated by {listing_of(endless, 'and')}: as fitted to "
            "this data, the total number of faults has no limit."
        )
    if len(finite) > 1:
        said.append(
            f"The estimates run from {faults(finite[0])} to {faults(finite[-1])}, because each "
            "model assumes another shape for the part of the curve that has not been seen yet."
        )
    return " ".join(said)


def _release_time(analysis: Analysis) -> list[Block]:
    said = "No release time is given, because the costs have not been entered."
    if analysis.own_costs:
        advice, release = analysis.on_calendar.advice, analysis.release
        said = advice.sentence
        if advice.time is not None and release and release.cost is not None:
            said += f" The expected cost is {rough(release.cost, 3)}."
        said += " Some of the lesser costs are still examples." * bool(analysis.example_costs)
    return [Heading("Release time by cost"), Paragraph(said)]

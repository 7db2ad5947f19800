"""Formats the record of an analysis as a few lines for the terminal."""

import math
import os
from dataclasses import replace
from typing import TextIO

from faultcast.defect_flags import defect_lines
from reliability_core import Analysis
from reliability_core.phrasing import faults, figure, percent, plural, rough
from reliability_core.record import Record
from reliability_core.release.status import Status
from reliability_core.verdict.next_step import ASSUMED, key_list

_NAMED = 20


def summary(record: Record, analysis: Analysis, every_model: bool) -> str:
    """Returns the terminal text, answer first. It lists only the best models unless
    `every_model`."""
    first, *notes = record["data"]["notes"]
    name = ", ".join(filter(None, (record["file"], record["data"]["sheet"])))
    lines = [f"{name}: {first}", "", *_answer(record), *defect_lines(record)]
    if notes:
        lines += ["", "How the file was read:", *(f"  {note}" for note in notes)]
    lines += ["", *(_models(record["models"]) if every_model else _best_models(record, analysis))]
    for window in record.get("maintenance", ()):
        span = f"{figure(window['start'])} to {figure(window['end'])} {record['data']['unit']}"
        lines += ["", f"Maintenance, {span}: {window['message']}"]
    if covariates := record["covariates"]:
        lines += ["", _covariates(covariates), *(f"  {said}" for said in covariates["text"])]
    if shown := record["demonstration"]:
        lines += ["", shown["text"][0], *(f"  {said}" for said in shown["text"][1:])]
    own_period = analysis.settings.mission or analysis.own_costs or analysis.target
    if own_period and (plan := record.get("plan")):
        lines += ["", _plan(plan, analysis)]
    if breakdown := record.get("breakdown"):
        lines += ["", *_groups(breakdown, record["groups"])]
    return "\n".join(printable(line) for line in lines) + "\n"


def say(text: str, stream: TextIO, end: str = "\n") -> None:
    """Prints the text. A pipe closed early, as by `head`, is ignored so that the exit status
    holds."""
    try:
        print(text, end=end, file=stream, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def printable(text: str) -> str:
    """Keep control codes in a user's file from reaching the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def readiness_lines(readiness: Record) -> list[str]:
    """Returns a table of the criteria, today and on the day assessed, and then the next step."""

    def line(met: bool, now: object, chance: float | None, text: str) -> str:
        odds = "no odds" if chance is None else percent(chance)
        return f"  {'met' if met else 'NOT met':<8} {now:>8}  {odds:>10}  {text}"

    on = readiness["on"] if isinstance(readiness["on"], str) else figure(readiness["on"])
    lines = [f"  {'today':<8} {'now':>8}  {on:>10}  exit criterion"]
    for each in readiness["criteria"]:
        now = "" if each["now"] is None else figure(each["now"])
        aside = ", ".join(
            f"{figure(each[how])} {how}" for how in ("deferred", "waived") if each[how]
        )
        text = f"{each['text']} ({aside})" if aside else each["text"]
        lines.append(line(each["met"], now, each["chance"], text))
    lines += [line(each["done"], "", None, each["text"]) for each in readiness["checklist"]]
    if len(lines) > 2:
        lines.append(line(readiness["met"], "", readiness["chance"], "all together"))
    lines[-1] += f"  {Status(readiness['status']).words}"
    if keys := readiness["next_step_keys"]:
        lines += ["", f"  Close or waive: {key_list(keys, _NAMED)}."]
    remedies = readiness["remedies"]
    if remedies and remedies["text"] != readiness["next_step"]:
        assumed = remedies["fix_speed"] or remedies["fix_rate"] or remedies["deferred"]
        lines.append(f"  {remedies['text']}" + f" {ASSUMED}" * bool(assumed))
    return lines


def _answer(record: Record) -> list[str]:
    if not (headline := record.get("headline")):
        return [record["trend"]["reading"]]
    lines = [headline["sentence"], *(f"  {caveat}" for caveat in headline["caveats"])]
    if readiness := record["readiness"]:
        lines += ["", *readiness_lines(readiness)]
    if gate := record.get("gate"):
        lines += ["", _gate(gate)]
    cards = [f"  {label + ':':<26} {text}" for label, text in headline["cards"].items()]
    return [*lines, "", *cards]


def _best_models(record: Record, analysis: Analysis) -> list[str]:
    best = replace(analysis, settings=analysis.settings.model_copy(update={"models": "best"}))
    shown = {
        name: record["models"][name] | {"rank": rank} for rank, name in enumerate(best.models, 1)
    }
    said = "The best models" if shown else "No model fits"
    return [f"{said} (--models all lists every one):", *(_models(shown) if shown else [])]


def _models(models: dict[str, Record]) -> list[str]:
    lines = [f"  {'rank':>4}  {'model':<20} {'status':<15} {'AIC':>10}  faults left"]
    ordered = sorted(models.items(), key=lambda item: item[1].get("rank") or len(models))
    for name, model in ordered:
        aic = "" if model["aic"] is None else f"{model['aic']:z.1f}"
        if model["status"] in ("not-applicable", "failed"):
            left = model["message"]
        else:
            left = faults(math.inf if model["remaining"] is None else model["remaining"])
        rank = model.get("rank") or ""
        lines.append(f"  {rank:>4}  {name:<20} {model['status']:<15} {aic:>10}  {left}")
    return lines


def _covariates(fit: Record) -> str:
    columns = ", ".join(fit["columns"]) or "none"
    return f"Covariates: {columns}; {fit['hazard']} hazard; AIC {fit['aic']:z.1f}."


def _plan(plan: Record, analysis: Analysis) -> str:
    after, period = plan["failures_after"], analysis.data.clock.span(plan["period"])
    cost = "" if analysis.example_costs else f"; expected cost {rough(plan['cost'], 3)}"
    chance = "" if plan["chance"] is None else f"; chance of the target {percent(plan['chance'])}"
    failures = f"{figure(after['low'])} to {plural(after['high'], 'failure')}"
    return f"Planned release: {failures} within {period} after it{cost}{chance}."


def _groups(breakdown: Record, groups: list[Record]) -> list[str]:
    def line(*cells: object) -> str:
        return "  {:>7} {:>7}  {:<12} {:<18} {}".format(*("" if c is None else c for c in cells))

    lines = [breakdown["sentence"], line("found", "open", "trend", "to come", breakdown["column"])]
    for group in groups:
        ahead = group["forecast"]
        known = ahead["median"] is not None
        coming = "{median:.0f} ({low:.0f} to {high:.0f})".format(**ahead) if known else None
        lines.append(line(group["failures"], group["open"], group["trend"], coming, group["name"]))
    return lines + [f"  {note}" for note in breakdown["notes"]]


def _gate(gate: Record) -> str:
    if gate["chance"] is None:
        why = "There is too little data to show that it is."
    elif gate["chance"] >= gate["confidence"] and not gate["met"]:
        why = "It seems to hold today, but failures are not slowing."
    else:
        why = f"The chance that it holds today is {percent(gate['chance'])}."
    return f"Target {'met' if gate['met'] else 'NOT met'}: {gate['target']}. {why}"

"""The form that records a review, and the reviews as they were recorded."""

from datetime import datetime

from dash import html
from dash.development.base_component import Component

from components.projects.dialogs import moment
from components.widgets.drafts import choice_field, draft_form, notes_field, submit, typed
from components.widgets.elements import Content, box, bullets, div, element, fold, muted, table
from reliability_core import Analysis
from reliability_core.phrasing import listing_of
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.reviews import DECISIONS, MOST_NOTE_LETTERS, Review

_MOST_KEYS = 30


def decision_form(state: ProjectState, analysis: Analysis) -> Component:
    readiness, number = analysis.readiness, len(state.minutes.reviews) + 1
    said = "Recording keeps the decision with today's figures, plan and waivers, for good."
    if readiness and not readiness.met:
        said += " Some criteria are not met, so a go is recorded as one against them."
    form = draft_form(
        state.project.id,
        "decide",
        choice_field("decision", "The meeting decides", [("", "Choose…"), *DECISIONS.items()]),
        notes_field("review-notes", "Notes", MOST_NOTE_LETTERS),
        div(submit("Record the review", "record-review", "primary", number=number), id="record"),
        css="stack",
    )
    for_viewers = muted("An editor records the decision.", data_only="viewer")
    return box("Decision", form, muted(said, id="decision-guide"), for_viewers, id="decision-box")


def recorded_reviews(state: ProjectState) -> Content:
    numbered = [*enumerate(state.minutes.reviews, 1)][::-1]
    reviews = [_review(state, number, each) for number, each in numbered]
    return box("Recorded reviews", *reviews, id="reviews") if reviews else None


def _review(state: ProjectState, number: int, review: Review) -> Component:
    figures = review.figures
    title = f"Review {number}, {review.when.day} {review.when:%b %Y}: {review.verdict}"
    criteria = [
        [typed(text), "Met" if met else "Not met", typed(now)]
        for text, met, now in figures.criteria
    ]
    waived = _waived(review)
    keys = listing_of([key for key, _ in figures.in_the_way], "and", most=_MOST_KEYS)
    notes = [
        element(
            html.P,
            [element(html.Strong, f"Note of {_by(each.when, each.who)}: "), typed(each.text)],
        )
        for each in state.minutes.notes_to(number)
    ]
    correcting = draft_form(
        state.project.id,
        f"correct-{number}",
        notes_field(f"note-{number}", "Add a note or a correction", MOST_NOTE_LETTERS, rows=1),
        submit("Add the note", "add-note", about=f"review {number}", number=number),
    )
    return fold(
        title + ", with a later note" * bool(notes),
        element(html.P, element(html.Strong, figures.sentence)),
        element(html.P, typed(review.notes)) if review.notes else None,
        *notes,
        table(f"Criteria at review {number}", ["Criterion", "Then", "Figure"], criteria)
        if criteria
        else None,
        bullets(f"{label}: {value}. {detail}" for label, value, detail in figures.cards),
        element(html.P, f"In the way: {keys}.") if figures.in_the_way else None,
        div(["Waived:", bullets(waived)]) if waived else None,
        muted(" ".join(figures.caveats)),
        muted(_basis(state, review)),
        correcting,
        id=f"review-{number}",
    )


def _waived(review: Review) -> list[Content]:
    """Lists the review's waivers, and marks those that had no effect."""
    marks = {key: f" ({why})" for key, why in review.figures.idle_waivers}
    return [
        typed(f"{each['key']}{marks.get(each['key'], '')}: {each['reason']}".removesuffix(": "))
        for each in review.plan.get("settings", {}).get("waivers", ())
    ]


def _basis(state: ProjectState, review: Review) -> list[Content]:
    address = f"?saved={state.project.id}&version={review.snapshot}"
    checksum = f", SHA-256 {review.checksum}" if review.checksum else ""
    return [
        f"Recorded on {_by(review.when, review.who)}, with Faultcast {review.version}, from ",
        element(html.A, f"snapshot {review.snapshot}", href=address),
        " (",
        typed(review.file_name),
        f"{checksum}), with data to {review.figures.as_of}.",
    ]


def _by(when: datetime, who: str) -> str:
    return moment(when) + (f" by {who}" if who else "")

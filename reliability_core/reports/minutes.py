"""The sections on a project's reviews and actions."""

from datetime import date

from reliability_core.reports.document import Block, Bullets, Heading, Paragraph, Table
from reliability_core.reports.sections import cut, more
from reliability_core.text_direction import isolated
from reliability_core.workspace.reviews import Minutes, Review

_ACTION_LETTERS, _OWNER_LETTERS, _NOTE_LETTERS = 70, 24, 50


def last_decision(minutes: Minutes, most: int) -> list[Block]:
    """Returns the section on the last decision, with its notes and the last note added to it."""
    if not minutes.reviews:
        return []
    review, notes = minutes.reviews[-1], minutes.notes_to(len(minutes.reviews))
    said = [f"{_decided(review)} {cut(review.notes, _NOTE_LETTERS * (most + 2), most)}".strip()]
    if notes:
        said.append(f"Added later: {cut(notes[-1].text, _NOTE_LETTERS * most, most)}")
    return [Heading("The last decision"), *map(Paragraph, said)]


def open_actions(minutes: Minutes, most: int | None = None) -> list[Block]:
    """Returns the section of open actions, the earliest due first."""
    actions = sorted(minutes.open_actions.values(), key=lambda action: action.due)
    rows = [
        [
            cut(" · ".join(filter(None, [each.defect, each.text])), _ACTION_LETTERS, most),
            cut(each.owner, _OWNER_LETTERS, most),
            _day(each.due),
        ]
        for each in actions[:most]
    ]
    table = Table(["Action", "Owner", "Due"], rows)
    return [Heading("Open actions"), table, *more(len(actions) - len(rows))] if rows else []


def every_review(minutes: Minutes) -> list[Block]:
    """Returns the section with every review as it was recorded, oldest first."""
    blocks: list[Block] = [Heading("Reviews")] if minutes.reviews else []
    for number, review in enumerate(minutes.reviews, 1):
        figures = review.figures
        facts = [
            f"Data up to {figures.as_of}: {' '.join([figures.sentence, *figures.caveats])}",
            *(
                f"{text}: {'met' if met else 'not met'}. {now}"
                for text, met, now in figures.criteria
            ),
            f"Snapshot {review.snapshot}, {isolated(review.file_name)}; "
            f"SHA-256: {review.checksum or 'none'}; Faultcast {review.version}",
            *([f"Notes: {review.notes}"] if review.notes else []),
            *(
                f"Added on {_day(note.when)}{_by(note.who)}: {note.text}"
                for note in minutes.notes_to(number)
            ),
        ]
        blocks += [Paragraph(_decided(review)), Bullets(facts)]
    return blocks


def _decided(review: Review) -> str:
    return f"{review.verdict}. Recorded on {_day(review.when)}{_by(review.who)}."


def _by(who: str) -> str:
    return f" by {isolated(who)}" if who else ""


def _day(day: date) -> str:
    return f"{day.day} {day:%b %Y}"

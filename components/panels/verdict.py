"""The headline: one sentence, and the figures behind it."""

from dash import html
from dash.development.base_component import Component

from components.page_data import Subject, coverage
from components.widgets.elements import button, div, element, muted, stat


def verdict(subject: Subject) -> Component:
    headline = subject.analysis.headline
    copy = button(
        "Copy the verdict",
        "quiet desk-only",
        id="copy-verdict",
        data_action="copy",
        data_text=as_text(subject),
    )
    first, stop, rest = headline.sentence.partition(". ")
    said = [
        element(html.H2, [first + stop, element(html.Span, rest)], id="headline"),
        muted(" ".join(_caveats(subject)), id="caveats"),
        element(html.P, " ".join(subject.reading.warnings) or None, "fault", id="warnings"),
    ]
    cards = [
        div(stat(card.label, card.value, card.detail, card.explanation), id=f"card-{place}")
        for place, card in enumerate(headline.cards)
    ]
    sentence = div(
        [copy, div(said, role="status")], f"sentence tone-{headline.tone}", id="sentence"
    )
    return div([sentence, div(cards, "cards")], "verdict")


def as_text(subject: Subject) -> str:
    """For a chat or the minutes. The doubts travel with the verdict."""
    headline = subject.analysis.headline
    figures = [
        f"- {card.label}: {card.value}. {card.detail}".removesuffix(". ") for card in headline.cards
    ]
    doubts = [*_caveats(subject), *subject.reading.warnings]
    return "\n".join(
        [f"{subject.name} · {coverage(subject)}", headline.sentence, *figures, *doubts]
    )


def _caveats(subject: Subject) -> list[str]:
    analysis, data = subject.analysis, subject.analysis.on_calendar.data
    replay = f"Replay: only what was known by {data.clock.moment(data.end)} is used."
    first = [replay] if analysis.replaying else subject.reading.cautions
    return [*first, *analysis.headline.caveats]

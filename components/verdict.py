"""The headline: one sentence, and the figures behind it."""

from dash import html
from dash.development.base_component import Component

from components.subject import Subject
from components.widgets import div, element, muted, stat


def verdict(subject: Subject) -> Component:
    analysis = subject.analysis
    headline, data = analysis.headline, analysis.data
    caveats = list(headline.caveats)
    if analysis.replaying:
        caveats.insert(0, f"Replay: only what was known by {data.clock.moment(data.end)} is used.")
    said = [
        element(html.H2, headline.sentence, id="headline"),
        muted(" ".join(caveats), id="caveats"),
        element(html.P, " ".join(subject.reading.warnings) or None, "fault", id="warnings"),
    ]
    cards = [
        div(stat(card.label, card.value, card.detail, card.explanation), id=f"card-{place}")
        for place, card in enumerate(headline.cards)
    ]
    sentence = div(said, f"sentence tone-{headline.tone}", id="sentence", role="status")
    return div([sentence, div(cards, "cards")], "verdict")

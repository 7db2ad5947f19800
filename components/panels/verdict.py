"""The headline: one sentence, and the figures behind it."""

from dash import html
from dash.development.base_component import Component

from components.page_data import PageData, coverage
from components.panels.calendar import lull_answers
from components.panels.changes import changes_text, since_line
from components.widgets.defect_links import count_link
from components.widgets.elements import Content, button, div, element, muted, stat
from reliability_core.record.caveats import caveats
from reliability_core.reports.of_project import notices
from reliability_core.verdict.cards import OPEN_NOW, Card


def verdict(page_data: PageData) -> Component:
    headline = page_data.analysis.headline
    copy = button(
        "Copy the verdict",
        "quiet desk-only",
        id="copy-verdict",
        data_action="copy",
        data_text=as_text(page_data),
    )
    first, stop, rest = headline.sentence.partition(". ")
    said = [
        element(html.H2, [first + stop, element(html.Span, rest)], id="headline"),
        element(html.P, since_line(page_data) or None, id="since"),
        muted(" ".join(_caveats(page_data)), id="caveats"),
        div(lull_answers(page_data), id="lull"),
        element(html.P, " ".join(_warnings(page_data)) or None, "fault", id="warnings"),
    ]
    cards = [
        div(
            stat(card.label, _value(page_data, card), card.detail, card.explanation),
            id=f"card-{place}",
        )
        for place, card in enumerate(headline.cards)
    ]
    sentence = div(
        [copy, div(said, role="status")], f"sentence tone-{headline.tone}", id="sentence"
    )
    return div([sentence, div(cards, "cards")], "verdict")


def as_text(page_data: PageData) -> str:
    """Returns the verdict as plain text for a chat or the minutes, with its caveats and
    warnings."""
    headline = page_data.analysis.headline
    figures = [
        f"- {card.label}: {card.value}. {card.detail}".removesuffix(". ") for card in headline.cards
    ]
    news = changes_text(page_data)
    about = [f"{page_data.name} · {coverage(page_data)}", *notices(page_data.project)]
    doubts = [*_caveats(page_data), *_warnings(page_data)]
    return "\n".join([*about, headline.sentence, *figures, *news, *doubts])


def _value(page_data: PageData, card: Card) -> Content:
    if not card.label.startswith(OPEN_NOW):
        return card.value
    return count_link(page_data.analysis, card.value, show="open")


def _caveats(page_data: PageData) -> list[str]:
    said = caveats(page_data.reading, page_data.analysis)
    if page_data.undrilled:  # A group has no criteria, so setting some would bring it no odds.
        said = [each for each in said if "to see the odds" not in each]
        said.append("This is one group. Exit criteria and odds are for the whole release.")
    return [each for each in said if each not in page_data.analysis.warnings]


def _warnings(page_data: PageData) -> list[str]:
    return [*page_data.reading.warnings, *page_data.analysis.warnings]

"""What changed since the last review or snapshot, and why the odds moved."""

from dash import html

from components.page_data import PageData
from components.widgets.defect_links import count_link
from components.widgets.elements import Content, div, element, explain, muted
from components.widgets.form import Form
from reliability_core.analysis.changes import Changes, Earlier, Reason
from reliability_core.phrasing import capital, figure
from reliability_core.record import change_words as words
from reliability_core.workspace.earlier import compared_review

# In the report, a list of keys ends in "and 12 more" after so many.
_MOST_KEYS = 40


def since_line(page_data: PageData) -> list[Content]:
    """Returns a line such as "Since review 2 (3 Mar): 4 new, 7 closed." Each count opens its
    list."""
    if (earlier := page_data.earlier) is None:
        return []
    analysis, changes = page_data.analysis, earlier.changes_to(page_data.analysis)
    lists = changes.defects.lists if changes.defects and not changes.problem else {}
    counts = [
        count_link(analysis, f"{figure(which.size)} {words.CHANGE_WORDS[change]}", show=change)
        for change, which in lists.items()
        if which.size
    ]
    if not counts:
        return [words.since_sentence(earlier, analysis)]
    # A line must not break between a count and its comma.
    stops = [","] * (len(counts) - 1) + ["."]
    listed = [element(html.Span, [*pair], "unbroken") for pair in zip(counts, stops, strict=True)]
    return [f"Since {earlier.words}:", *(part for each in listed for part in (" ", each))]


def changes_text(page_data: PageData) -> list[str]:
    """Returns the changes as sentences, for the copied verdict and the workbook."""
    if page_data.earlier is None:
        return []
    if page_data.pending.ranking:  # The reasons are slow work too, and follow with the ranking.
        return [words.since_sentence(page_data.earlier, page_data.analysis)]
    return words.change_lines(page_data.earlier, page_data.analysis)


def what_changed(page_data: PageData, form: Form | None = None) -> Content:
    """Returns the panel of changes. Without a form it is for print, and lists the keys."""
    if (earlier := page_data.earlier) is None:
        if form is None or form.view.compare_with is None:
            return None
        lost = element(html.P, "That snapshot cannot be opened.", "grow")
        return div(div([lost, _choice(page_data, form)], "line"), "box", id="what-changed")
    changes = earlier.changes_to(page_data.analysis)
    sentences = [words.forecast_sentence(changes), words.criteria_sentence(changes)]
    said = [
        element(html.P, since_line(page_data)),
        *(element(html.P, line) for line in sentences if line),
        *(map(muted, words.key_lines(changes, _MOST_KEYS)) if form is None else ()),
        muted(_limit(earlier, changes)),
    ]
    odds: list[Content] = []
    if moved := words.odds_sentence(changes):
        reasons = () if page_data.pending.ranking else changes.reasons
        odds = [element(html.P, moved), *_reasons([*filter(words.points, reasons)])]
    top = [
        element(html.H3, "What changed", "grow"),
        form and _choice(page_data, form),
        explain("The points", words.REASONS_METHOD),
    ]
    content = [div(said, "stack"), div(odds, "stack")]
    return div([div(top, "line lead-in"), div(content, "pair")], "box", id="what-changed")


def _choice(page_data: PageData, form: Form) -> Content:
    """Returns the list from which any earlier snapshot can be picked to compare with."""
    days = {
        str(number): f"Snapshot {number}" + (f": {each.as_of.words}" if each and each.as_of else "")
        for number, each in reversed([*page_data.history.items()][:-1])
    }
    if not (page_data.can_compare and days):
        return None
    state = page_data.project
    number = state and compared_review(state.project, state.minutes)
    usual = f"Review {number}" if number else "The previous snapshot"
    chosen = str(form.view.compare_with or "")
    return form.select("compare_with", "Since", {"": usual, **days}.items(), chosen, inline=True)


def _limit(earlier: Earlier, changes: Changes) -> str | None:
    if changes.defects:
        return words.GONE_MEANS if changes.defects.lists["gone"].size else None
    defects = earlier.analysis.on_calendar.data.defects
    return words.NO_KEYS if defects and defects.individual else None


def _reasons(reasons: list[Reason]) -> list[Content]:
    """Shows each reason as a bar from the chance before it to the chance after it."""
    if not reasons:
        return []
    rows = []
    for reason in reasons:
        low, high = sorted((reason.before, reason.after))
        place = {"marginLeft": f"{100 * low:.1f}%", "width": f"{100 * (high - low):.1f}%"}
        points = words.points(reason)
        tone = "ready" if reason.after > reason.before else "warning"
        rows += [
            div(capital(reason.cause)),
            element(html.Strong, f"{words.signed(points)} point{'s' * (abs(points) != 1)}"),
            div(div(None, f"step tone-{tone}", style=place), "track"),
        ]
    return [div(rows, "reasons", role="group", aria_label="Why the odds moved, in points")]

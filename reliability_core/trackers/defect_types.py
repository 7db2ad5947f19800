"""Chooses the issues that are worth fetching. The readers then judge them, as in any file."""

from collections.abc import Callable, Iterable, Mapping

from reliability_core.readers.layouts.rows.work_types import is_bug_label, is_other_work

BY_QUERY = "the issues that match the query"


def other_work(types: Mapping[str, str]) -> tuple[list[str], str]:
    """Given type names by id, returns the ids to leave out and a description of what remains."""
    others = [id for id, name in types.items() if is_other_work(name)]
    kept = [name for id, name in types.items() if id not in others]
    if not (others and kept):
        return [], "all issues"
    return others, f"the issues of type {', '.join(kept)}"


def bug_label(labels: Iterable[str], in_use: Callable[[str], bool]) -> tuple[dict[str, str], str]:
    """Returns a filter and its description. It takes all issues, unless exactly one label marks
    bugs."""
    used = [label for label in labels if is_bug_label(label) and in_use(label)]
    if len(used) != 1 or "," in used[0]:
        return {}, "all issues"
    return {"labels": used[0]}, f"the issues with the label “{used[0]}”"

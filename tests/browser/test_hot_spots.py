"""Hot spots and releases on a real export, with every count checked against pandas."""

import pandas as pd
from packaging.version import Version

from tests.comparison.counted_exports import counted, listing, reports
from tests.support import reference

YARN, AS_OF = "data/trackers/apache-yarn.csv", "2016-06-15"
_ROWS = "all => all.map(row => [...row.cells].map(cell => cell.innerText.replace('↓', '').trim()))"


def rows(user, id):
    header, *body = user.page.eval_on_selector_all(f"#{id} tr", _ROWS)
    return {row[0]: dict(zip(header[1:], row[1:], strict=True)) for row in body}


def counts(row):
    return tuple(int(row[title].replace(",", "")) for title in ("Found", "Open"))


def test_a_hot_spot_is_found_sorted_entered_and_left(user):
    user.upload(reference.path(YARN))
    user.enter("until", AS_OF)
    user.tab("hot-spots")
    table, expected = reports(YARN, AS_OF), counted(YARN, "component", AS_OF)
    *named, others, every = (shown := rows(user, "groups"))
    for name in named:
        assert counts(shown[name]) == (expected.found[name], expected.open[name])
    assert others == f"{len(expected) - len(named)} others"
    assert counts(shown[every]) == (len(table), table.open.sum())
    worst = expected.drop("(empty)").severe_open
    said = f"{worst.idxmax()} has {worst.max()} of the {(table.open & table.severe).sum()} open"
    assert user.text("hot-spot").startswith(said)
    assert user.traces("groups-so-far")["nodemanager"]["y"][-1] == expected.found["nodemanager"]
    assert user.traces("groups-backlog")["nodemanager"]["y"][-1] == expected.open["nodemanager"]

    user.press("#groups-found")
    assert list(rows(user, "groups"))[:3] == list(expected.found.nlargest(3).index)

    user.press("#groups button:text-is('nodemanager')")
    assert counts(rows(user, "groups")["All"]) == counts(shown["nodemanager"])
    assert f"{expected.found['nodemanager']} defects" in user.text("subject")
    user.tab("overview")
    user.press("#narrowed button:has-text('component: nodemanager')")
    assert f"{len(table):,} defects" in user.text("subject")


def test_a_release_is_chosen_in_one_click_and_laid_over_earlier_ones(user):
    user.upload(reference.path(YARN))
    user.enter("until", AS_OF)
    offered = user.page.locator("#recent-releases button").all_inner_texts()
    sizes = counted(YARN, "version", AS_OF).found
    begun = [name for name in sizes.index[sizes >= 5] if name[0].isdigit()]
    assert offered == sorted(begun, key=Version)[-4:]
    user.press("#recent-releases button:text-is('2.8.0')")
    user.tab("releases")

    table, starts = reports(YARN, AS_OF), rows(user, "overlay-starts")
    assert list(starts) == ["2.8.0", "2.7.0", "2.6.0", "2.5.0"]
    began = {name: pd.Timestamp(row["Got going"]) for name, row in starts.items()}
    age = (pd.Timestamp(AS_OF) - began["2.8.0"]).days + 1
    for name, start in began.items():
        own, then = listing(table, "version", name), start + pd.Timedelta(days=age - 1)
        own = own[own.created <= then]
        still = ~(own.resolved <= then)
        for chart, count in (
            ("found", len(own)),
            ("open", still.sum()),
            ("severe", own.severe.sum()),
        ):
            line = user.traces(f"overlay-{chart}")[name]
            assert line["y"][line["x"].index(age / 7)] == count, (name, chart)
        drawn = [x for x, y in zip(line["x"], line["y"], strict=True) if y is not None]
        assert round(7 * max(drawn)) <= (pd.Timestamp(AS_OF) - start).days + 1

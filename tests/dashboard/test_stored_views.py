"""What the first format stored must open, whole, in every later release."""

from callbacks.sources import Sources, check_import
from reliability_core.store import Store
from tests.dashboard.visitor import Visitor
from tests.hosting import formats


def assert_opens_whole(store, saved):
    visitor = Visitor(Sources(store))
    visitor.send({"address": f"?saved={saved.id}"})
    stored, opened = saved.versions[-1].view, visitor.desk["view"]
    for part in ("reading", "settings", "maintenance"):
        assert stored[part].items() <= opened[part].items()
    assert (opened["tab"], opened["sort"], opened["focus"]) == ("release", "-aic", "weibull")
    assert "51 failures" in visitor.said  # The first seven weeks: 12, 9, 10, 6, 7, 4 and 3.


def test_a_saved_analysis_of_format_1(tmp_path):
    formats.write_database(tmp_path)
    store = Store(tmp_path)
    assert_opens_whole(store, store.open("a" * 32))


def test_an_exported_analysis_of_format_1(tmp_path):
    store = Store(tmp_path)
    assert_opens_whole(
        store, store.import_(formats.zipped(formats.exported_members()), check_import)
    )

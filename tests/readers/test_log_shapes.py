"""Logs whose shape, rather than a word, used to give a wrong figure or a misleading message."""

import json
from datetime import datetime, timedelta

import pytest

from reliability_core.readers import ReadError, ReadOptions, limits, packed, read
from tests.readers.file_writers import delimited, read_text

RELEASES = """Key,Status,Priority,Version,Created,Closed
A-1,Closed,Low,1.0,2026-03-01,2026-03-05
A-1,Open,High,2.0,2026-03-01,
A-2,Invalid,Low,1.0,2026-03-02,2026-03-03
A-2,Closed,Low,2.0,2026-03-02,2026-03-09
A-3,Closed,Low,2.0,2026-03-04,2026-03-06
"""


def moment(number, hours=31):
    return datetime(2026, 3, 2, 9, 5) + timedelta(hours=hours * number, minutes=7 * number)


def test_a_defect_with_a_row_for_each_release_is_in_each_and_open_while_one_is():
    defects = read_text(RELEASES).data.defects
    assert defects.closed.tolist() == [float("inf"), 9, 6]
    assert list(defects.labels.statuses) == ["Open", "Closed", "Closed"]
    assert defects.meaning("version").having(["1.0"]).tolist() == [True, True, False]
    assert defects.meaning("version").having(["2.0"]).all()
    assert defects.severe.tolist() == [True, False, False]


@pytest.mark.parametrize(("version", "closed"), [("1.0", [5]), ("2.0", [float("inf"), 9, 6])])
def test_a_filter_takes_the_row_of_its_release(version, closed):
    reading = read_text(RELEASES, filters=[{"column": "Version", "values": [version]}])
    assert reading.data.defects.closed.tolist() == closed


def test_a_later_export_replaces_the_component():
    files = [f"Key,Component,Created\nA-1,{name},2026-03-01\n".encode() for name in ("X", "Y")]
    assert read(files).data.defects.meaning("component").values == ("Y",)


def test_a_moved_issue_without_an_id_is_known_by_its_title_and_time():
    def export(*keys):
        rows = ([key, f"Fault {key[-1]}", moment(int(key[-1]))] for key in keys)
        return delimited([["Key", "Summary", "Created"], *rows])

    labels = read([export("OLD-1", "OLD-2"), export("NEW-2", "NEW-3")]).data.defects.labels
    assert list(labels.keys) == ["OLD-1", "NEW-2", "NEW-3"]
    assert labels.why_absent(["OLD-2"]) == ["moved"]


@pytest.mark.parametrize("size", [2, 12])
@pytest.mark.parametrize(
    ("heading", "number"),
    [("Tunnus", lambda n: 110_192 + n), ("Id. zgłoszenia", lambda n: 110_192 + 3 * n)]
    + [(heading, lambda n: n % 5 * 20) for heading in ("Arvio", "Valmiina")],
)
def test_a_log_is_not_summed_by_a_numeric_column(heading, number, size):
    rows = (
        [f"AB-{7 * n + 1}", f"Näyttö {n} ei aukea", number(n), moment(n, 50).date()]
        for n in range(size)
    )
    reading = read(delimited([["Avain", "Kuvaus", heading, "Päivä"], *rows]))
    assert reading.data.failures == size


def test_daily_counts_with_remarks_are_still_counts_but_doubted():
    rows = ([moment(n, 40).date(), n % 4, f"Tested part {n} today"] for n in range(12))
    reading = read(delimited([["Päivä", "Määrä", "Huomautus"], *rows]))
    assert reading.data.failures == 18
    assert "suggests one defect a row" in reading.warnings[0]


@pytest.mark.parametrize(
    ("headings", "first", "doubted"),
    [
        ("Tunnus,Päivä,Arvio", "10{:02}", True),
        ("Otsikko,Päivä,Arvio", "Näyttö {} ei aukea", True),
        ("Title,Created,Bug score", "Screen {} is blank", True),
        ("Build,Date,Bugs found", "RC-{}", False),
    ],
)
def test_numbers_that_are_added_up_beside_ids_or_titles_are_doubted(headings, first, doubted):
    rows = (f"{first.format(n)},{moment(n, 48).date()},{n % 5}" for n in range(15))
    reading = read_text("\n".join([headings, *rows]))
    assert (reading.data.failures, bool(reading.warnings)) == (30, doubted)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("lines", [30, 3000])
def test_descriptions_of_many_lines_do_not_choose_the_separator(separator, lines):
    steps = "\n".join(f'{n} {n + 1} 7 "wait", 2' for n in range(lines))
    rows = ([f"A-{n}", moment(n), steps] for n in range(4))
    assert read(delimited([["Key", "Created", "Description"], *rows], separator)).data.failures == 4


def closed_log(numbers):
    rows = ([n, moment(at), moment(at + at % 9)] for at, n in enumerate(numbers))
    return delimited([["ID", "Created", "Closed"], *rows])


def test_an_export_without_open_defects_is_doubted_unless_no_number_is_missing():
    assert read(closed_log(range(1, 31))).warnings == ()
    assert "left the open ones out" in read(closed_log(range(1, 61, 2))).warnings[0]
    assert read(closed_log(range(1, 61, 2)), ReadOptions(complete=True)).warnings == ()


@pytest.mark.parametrize(("rows", "warned"), [(10_000, True), (20_000, True), (10_001, False)])
def test_an_export_that_ends_at_a_trackers_cap(rows, warned):
    days = (str(moment(n % 100).date()) for n in range(rows))
    warnings = read_text("\n".join(["Created", *days])).warnings
    assert any(f"exactly {rows:,} rows" in each for each in warnings) == warned


@pytest.mark.parametrize(
    ("first", "timed", "warned"),
    [(1, True, True), (1, False, True), (900, True, False)],
    ids=["import", "import without times", "a busy day"],
)
def test_a_bulk_import(first, timed, warned):
    moments = [moment(0) + timedelta(seconds=first * n) for n in range(30)]
    moments += map(moment, range(1, 40))
    rows = ([n, each if timed else each.date()] for n, each in enumerate(moments))
    warnings = read(delimited([["ID", "Created"], *rows])).warnings
    assert any("bulk import" in each for each in warnings) == warned


@pytest.mark.parametrize("heading", ["Observed", "Delta", "Count", ""])
def test_a_last_zero_among_ones_is_no_failure(heading):
    rows = [[time, int(time < 90)] for time in (3, 10, 22, 31, 47, 66, 90)]
    data = read(delimited([["Failure time", heading], *rows])).data
    assert (data.failures, data.end) == (6, 90)


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("title", ["表示が崩れる", "検索機能", "ソート", "画面が開かない"])
def test_json_in_a_japanese_windows_encoding(title, indent):
    records = [{"id": n, "title": title, "created": str(moment(n))} for n in range(1, 5)]
    content = json.dumps(records, ensure_ascii=False, indent=indent).encode("cp932")
    assert list(read(content).data.defects.labels.titles) == [title] * 4


@pytest.mark.parametrize(
    "text",
    [
        "Created\n2026-03-01\n2026-03-02\n2206-03-03\n2026-03-04",
        "ID,Created\n1,1926-03-01\n2,1926-03-02",
        "ID,When\n1,14/03/2226 10:30\n2,15/03/2226 11:00",
        "Date,Failures\n2026-03-01,4\n1926-03-02,2\n2026-03-03,5",
    ],
)
def test_a_year_out_of_range_is_named_as_the_cause(text):
    with pytest.raises(ReadError, match="years 1950 and 2199"):
        read_text(text)


def test_archives_nested_too_deeply_are_named_as_the_cause():
    content = b"Gap\n3\n1\n9\n"
    for _ in range(4):
        content = packed([("inner", content)])
    assert read(content).data.failures == 3
    with pytest.raises(ReadError, match="archives inside archives"):
        read(packed([("outer", content)]))


def test_an_empty_paste_is_not_told_to_export_again():
    with pytest.raises(ReadError, match=r"^It is empty\. Give rows"):
        read_text(" \n")


@pytest.mark.parametrize("tag", ["bug", "x:bug"])
def test_xml_with_too_many_records_is_refused_before_its_end(tag, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 9_000)
    records = f"<{tag}><created>2026-03-01</created></{tag}>" * 4_600
    with pytest.raises(ReadError, match="more than 9,000 rows"):
        read_text(f'<bugs xmlns:x="urn:x">{records}</broken>{records}</bugs>')

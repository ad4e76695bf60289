"""The table of edits as people and spreadsheets write it."""

import openpyxl
import pytest

import mtgis
from mtgis import Edit

HEADING = "station,action,component,period_min_s,period_max_s,value,azimuth_deg,note\n"
ROWS = [
    Edit("Süd", "mask", "xy", 0.5, 12.25, None, 30, "wind, rain"),
    Edit("*", "shift", "ey", value=1.5),
    Edit("B2", "drop"),
]
TABLES = {
    "plain": HEADING
    + 'Süd,mask,xy,0.5,12.25,,30,"wind, rain"\n*,shift,ey,,,1.5,,\nB2,drop,,,,,,\n',
    "German Excel": "sep=;\n"
    + HEADING.replace(",", ";")
    + "Süd;mask;xy;0,5;12,25;;30;wind, rain\n*;shift;ey;;;1,5;;\nB2;drop;;;;;;\n;;;;;;;\n",
    "typed": "Our edits\n\nAction\tSite\tComponent\tPeriod min (s)\tPeriod max (s)\tFactor"
    "\tAzimuth\tComment\twho\n"
    "MASK\tSüd \tZxy\t5E-01\t12.25\t\t30°\twind, rain\tme\n# a remark\n"
    "Shift\t*\tEy\t\t\t1.5\nDrop\tB2",
}


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize("kind", TABLES)
def test_each_spelling_reads_alike_and_is_added_to_in_its_own_style(write, kind, encoding):
    path = write("edits.csv", TABLES[kind].replace("\n", "\r\n"), encoding)
    assert mtgis.read_edits(path) == ROWS
    new = Edit("=1+1", "mask", "t", 2.5, None, note='say "no";\nor yes')
    assert mtgis.read_edits(mtgis.add_edits([new], path)) == [*ROWS, new]
    text = path.read_text("utf-8-sig")
    assert text.startswith(TABLES[kind])
    assert "'=1+1" in text
    assert ("2,5" in text) == (kind == "German Excel")


def test_a_workbook_is_read_but_not_written(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(HEADING.strip().split(","))
    for edit in ROWS:
        book.active.append(list(vars(edit).values())[:8])
    book.save(tmp_path / "edits.xlsx")
    assert mtgis.read_edits(tmp_path / "edits.xlsx") == ROWS
    with pytest.raises(mtgis.UsageError, match=r"must end in \.csv"):
        mtgis.add_edits(ROWS, tmp_path / "edits.xlsx")


def test_a_table_gets_the_columns_that_it_lacks(write):
    path = mtgis.add_edits(ROWS[:2], write("edits.csv", "station,action\nB2,drop"))
    assert mtgis.read_edits(path) == [ROWS[2], *ROWS[:2]]
    assert path.read_text("utf-8-sig").splitlines()[:2] == [HEADING.strip(), "B2,drop"]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("A,smooth", "the action 'smooth' is unknown"),
        (",mask", "the station is empty"),
        ("A,mask,ex", "the component 'ex' is unknown"),
        ("A,mask,xy,10,1", "with the shorter one first"),
        ("A,mask,xy,one", "period_min_s is 'one', not a number"),
        ('A,mask,xy,"1,000"', "thousands mark"),
        ("A,mask,xy,0,5,1,5,,,", "decimal comma|only a shift has a value"),
        ("A,shift,xy,,,2", "ex or ey"),
        ("A,shift,ex,,,-2", "positive value"),
        ("A,shift,ex", "positive value"),
        ("A,drop,xy", "whole station"),
        ('A,mask,,,,,,"open\nB,drop', "a quote is open"),
    ],
)
def test_a_bad_row_is_named_with_its_line(write, row, cause):
    with pytest.raises(mtgis.DataError, match=rf"edits\.csv, line 3: .*({cause})"):
        mtgis.read_edits(write("edits.csv", f"{HEADING}A,drop\n{row}\n"))


def test_no_slip_masks_a_whole_station_silently(write):
    with pytest.raises(mtgis.DataError, match="line 1: the heading 'perod_min' is unknown"):
        mtgis.read_edits(write("edits.csv", "station,action,perod_min\nA,mask,5\n"))
    with pytest.warns(mtgis.MtgisWarning, match="line 2: .*cut short"):
        mtgis.read_edits(write("edits.csv", f"{HEADING}A,mask"))

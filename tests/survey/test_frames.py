"""Files that say several things about their north, and the user who overrules them."""

import re

import geopandas
import pytest
from pytest import approx

import mtgis

from support.earths import TRUTH, assert_same_values, measured, station
from support.survey_files import edi, edi_blocks, edi_in, emtf_xml, j_file, z_file

GEOGRAPHIC, MAGNETIC = "COORDINATE_SYSTEM=geographic\n", "COORDINATE_SYSTEM=Geomagnetic North\n"


def with_info(text, info):
    return text.replace(">INFO", f">INFO\n{info}")


def xml_in_north(channels_deg, declination):
    """Return XML without an orientation, whose values are in true north whatever its channels."""
    text = emtf_xml(magnetic=(channels_deg, channels_deg + 90), orthogonal=0)
    return re.sub("<Orientation.*</Orientation>", "", text).replace("17.0", str(declination))


@pytest.mark.parametrize(
    "text",
    [
        edi_in(0, 347.5, head=GEOGRAPHIC + "DECLINATION=12.500"),
        edi_in(0, 8, head='COORDSYS="Geographic North"\nDECL=-8'),
        with_info(
            edi_in(0, -9, head="DECLINATION=9"), "transfer_function.coordinate_system = geographic"
        ),
        xml_in_north(-12.5, 12.5),
        edi_in(0, -12.5, head=GEOGRAPHIC + "DECLINATION.MODEL=IGRF\nDECLINATION.VALUE=12.5"),
    ],
    ids=["MTpy", "west", "in INFO", "converted to XML", "mt_metadata"],
)
@pytest.mark.parametrize("declination", [None, 12.5])
def test_an_angle_of_minus_the_declination_is_a_turn_that_has_been_made(read, text, declination):
    with pytest.warns(
        mtgis.MtgisWarning, match="geographic, but its angle is minus its declination"
    ):
        assert_same_values(read(text, declination=declination))


def test_only_the_quantity_with_that_angle_is_spared(read):
    blocks = edi_blocks(TRUTH, tipper=measured(TRUTH, (30,))[1]) | {"ZROT": -12, "TROT": 30}
    assert_same_values(read(edi(blocks=blocks, head=GEOGRAPHIC + "DECLINATION=12")))


@pytest.mark.parametrize(
    "text",
    [
        edi_in(12.5, head=GEOGRAPHIC + "DECLINATION=12.5"),
        edi_in(0, head=GEOGRAPHIC + "DECLINATION=0.2"),
        edi_in(30, head='COORDSYS="Geographic North"'),
        edi_in(12.5, head="DECLINATION=12.5"),
        edi_in(0, head="DECLINATION=12.5", magnetic=(12.5, 102.5)),
        with_info(edi(head="DECLINATION=None"), "DECLINATION: 0°"),
        z_file(magnetic=(15, 105), declination=15),
        z_file(magnetic=(15, 105)),
    ],
)
def test_statements_that_agree_give_no_warning(read, quiet, text):
    with quiet():
        assert_same_values(read(text))


@pytest.mark.parametrize(
    ("text", "cause", "frame"),
    [
        (edi_in(-12, head=GEOGRAPHIC + "DECLINATION=12"), "minus its declination", "geographic"),
        (edi_in(8.2, 0, head="DECLINATION=8.2"), "whether it has been allowed for", "magnetic"),
        (with_info(edi_in(-8, 0), "  declination: 8° W"), "whether it has been", "magnetic"),
        (edi_in(12, 0, head=MAGNETIC + "DECLINATION=12"), "north is magnetic", "magnetic"),
        (
            edi_in(30, 18, head=GEOGRAPHIC + "DECLINATION=12", magnetic=(-12, 78)),
            "sensors lie at minus its declination",
            "magnetic",
        ),
        (
            with_info(
                edi_in(12, 0, head=GEOGRAPHIC + "DECLINATION=12"),
                "transfer_function.coordinate_system = geomagnetic",
            ),
            "conflicts with INFO",
            "magnetic",
        ),
        (emtf_xml(orthogonal=0).replace('north="0"', 'north="-17"'), "minus its declination", "0"),
        (
            xml_in_north(30, 0).replace(
                "</Site>", '<Orientation angle_to_geographic_north="360.5"/></Site>'
            ),
            "not called orthogonal",
            None,
        ),
        (j_file(azimuth=30).replace("= 30", "= 0").replace("S1\n", "S1 30\n"), "follows the", "30"),
        (edi_in(11, 0, head="PROGNAME=mt_metadata", magnetic=(11, 101)), "mt_metadata", "11"),
        (z_file(magnetic=(30, 120), declination=15), "equals the declination", "magnetic"),
    ],
    ids=lambda value: value[:25] if value and "\n" not in value else "",
)
def test_a_doubt_is_named_with_the_option_that_settles_it(read, quiet, text, cause, frame):
    with pytest.warns(mtgis.MtgisWarning, match=f'{cause}.*--frame "S1={frame or ""}'):
        read(text)
    with quiet():
        assert_same_values(read(text, frame=f"S1={frame or 0}"))


@pytest.mark.parametrize("head", [MAGNETIC, "COORDSYS=GEOMAGNETIC NORTH"])
def test_magnetic_north_asks_for_the_declination(read, quiet, head):
    text = edi_in(12, 0, head=head)
    with pytest.warns(mtgis.MtgisWarning, match="north is magnetic: give --declination"):
        assert read(text).tipper == approx(measured(TRUTH, (12,))[1])
    with quiet():
        assert_same_values(read(text, declination=12))


@pytest.mark.parametrize(
    "text",
    [edi(head=GEOGRAPHIC), re.sub("<Declination.*</Declination>", "", emtf_xml(orthogonal=30))],
    ids=["EDI", "XML"],
)
def test_a_file_in_true_north_is_spared_the_declination_unless_it_is_forced(read, quiet, text):
    with pytest.warns(mtgis.MtgisWarning, match='--declination is not applied.*"S1=magnetic"'):
        assert_same_values(read(text, declination=12))
    with quiet():
        forced = read(text, declination=12, frame="magnetic")
    assert forced.tipper == approx(measured(TRUTH, (-12,))[1])


@pytest.mark.parametrize("output", ["out.edi", "out.gpkg"])
@pytest.mark.parametrize("first", [[], ["--declination", 12]])
def test_our_own_files_get_the_declination_once(write, command, tmp_path, output, first):
    write("a.edi", edi_in(12, 0, head=MAGNETIC))
    words = ["map"] if output == "out.gpkg" else ["convert", "--format", output[4:]]
    assert command(*words, "a.edi", "-o", output, *first).status == 0
    assert ("north is magnetic" in command("info", output).err) == (not first)
    assert_same_values(mtgis.read_survey(tmp_path / output, declination=12)[0])


def test_z_file_azimuths_that_hold_the_declination(read):
    def holding(frame_deg):
        text = z_file(magnetic=(frame_deg, frame_deg + 90), declination=frame_deg - 15)
        return re.sub("declination .*", "declination 15", text)

    with pytest.warns(mtgis.MtgisWarning, match="azimuths seem to hold it already"):
        assert_same_values(read(holding(15)))
    assert_same_values(read(holding(0), frame=0))


@pytest.mark.parametrize(
    ("frame", "declination"), [(30, None), ("30°", 12), ("magnetic+18", 12), ("Magnetic -5", 35)]
)
def test_an_angle_replaces_those_of_the_file(read, quiet, frame, declination):
    blocks = edi_blocks(TRUTH, *measured(TRUTH, (30,))) | {"ZROT": 70, "TROT": -10}
    with quiet():
        site = read(edi(blocks=blocks, head=MAGNETIC), frame=frame, declination=declination)
    assert_same_values(site)


def test_an_angle_holds_for_the_electrodes_too_unless_they_have_their_own(read):
    def listing_others(electric):
        text = z_file(magnetic=(30, 120), electric=electric)
        return re.sub(r"(?m)^  4 \S+", "  4 77.0", text)

    assert_same_values(read(listing_others(None), frame=30))
    assert_same_values(read(listing_others((50, 140)), frame=30, e_azimuth=20))


@pytest.mark.parametrize("channels", ["45", "1245"])
def test_z_file_channels_whose_azimuths_are_all_0(read, channels):
    with pytest.warns(mtgis.MtgisWarning, match="both electric channels have the azimuth 0"):
        assert_same_values(read(re.sub(rf"(?m)^(  [{channels}]) \S+", r"\1 0.00", z_file())))


def test_a_station_comes_before_the_table_and_the_table_before_all(write):
    frames = {"A": 10, "B": 20, "C": 30}
    paths = [
        write(f"{name}.edi", edi_in(angle, 0, station(name, 50 + angle / 100)))
        for name, angle in frames.items()
    ]
    table = write("table.csv", "Station;Frame (°)\nA;55\nB;20,0\nC;\n")
    for site in mtgis.read_survey(paths, stations=table, frame=["30", "A=10"]):
        assert_same_values(site)


def test_a_column_about_something_else_is_passed_over_but_a_slip_is_refused(read, write):
    table = write("table.csv", "station,lat,lon,unit\nS1,47,11,Gneiss\n")
    with pytest.warns(mtgis.MtgisWarning, match="the column unit is not ohm"):
        assert_same_values(read(edi(), stations=table))
    with pytest.raises(mtgis.DataError, match=r"line 3: the frame must be .*, not '3O'"):
        read(edi(), stations=write("table.csv", "station,frame\nS1,30\nS2,3O\n"))


@pytest.mark.parametrize(
    "options", [{"frame": "grid"}, {"frame": "X=0"}, {"frame": 400}, {"unit": "V"}]
)
def test_bad_choices(read, options):
    with pytest.raises(mtgis.UsageError, match=f"--{next(iter(options))}"):
        read(edi(), **options)


def test_info_and_the_stations_layer_tell_what_was_read_and_done(write, command, tmp_path):
    write("a.edi", edi_in(42, 30, head=MAGNETIC))
    told = ["COORDINATE_SYSTEM=Geomagnetic North", "ZROT 30°", "declination, 12°, is added"]
    told += ["turned from 42° to true north", "(mV/km)/nT"]
    text = command("info", "a.edi", "--explain", "--declination", 12).out
    command("map", "a.edi", "--declination", 12, "-o", "a.gpkg")
    command("map", "a.gpkg", "-o", "b.gpkg")
    rows = (mtgis.read_layers(tmp_path / name)["stations"].iloc[0] for name in ("a.gpkg", "b.gpkg"))
    for account in (text, *(" ".join(map(str, row)) for row in rows)):
        assert [words for words in told if words not in account] == []


def test_a_shapefile_holds_the_start_of_a_long_account(tmp_path):
    survey = mtgis.Survey([station(doubts=("ä" * 200,))])
    (path,) = mtgis.write_layers(mtgis.make_layers(survey, "stations"), tmp_path / "a.shp")
    assert geopandas.read_file(path).source_war[0] == "ä" * 125 + "…"


def test_a_model_file_keeps_the_choices(write, command, tmp_path):
    write("a.edi", edi_in(30, 0))
    assert (
        command("model", "new", "a.edi", "--frame", "S1=30", "--unit=field", "-o", "m.toml").status
        == 0
    )
    assert_same_values(mtgis.model_survey(mtgis.read_model(tmp_path / "m.toml"))[0])

"""The rules of the commands, as a Python user gets them."""

import pytest

import mtgis

from support.earths import ROOT, station
from support.models import body, box, degrees_at

SURVEY = '[survey]\ninputs = "own"\nperiods = [1]\nframe = ["A=30"]\n'


@pytest.fixture
def model(model_file, tmp_path):
    for folder, name in (("own", "A"), ("other", "B")):
        survey = mtgis.Survey([station(name, *degrees_at(0, 0))])
        mtgis.write_survey(survey, tmp_path / folder, "edi")
    return model_file(body(box(0, 2000, 0, 1000), name="dyke"), more=SURVEY)


def test_another_survey_is_not_read_in_the_ways_of_the_files_own(model, tmp_path):
    assert mtgis.plan_responses(model).stations["A"].file_frame == "30°"
    plan = mtgis.plan_responses(model, stations=tmp_path / "other", periods=[4])
    assert (plan.stations["B"].file_frame, plan.periods) == ("0°", (4,))
    files, _ = mtgis.export_model(model, tmp_path / "m.rho", "modem", stations=tmp_path / "other")
    assert mtgis.read_survey(tmp_path / "m_data.dat").names == ["B"]
    alone, _ = mtgis.export_model(model, tmp_path / "n.rho", "modem", with_survey=False)
    assert (len(files), [path.name for path in alone]) == (4, ["n.rho", "n.rho.json"])


def test_a_series_has_each_combination(model):
    series = {"body.dyke.resistivity": [2, 3], "background.0.resistivity": [500, 700]}
    models = mtgis.plan_responses(model, series=series).models
    found = {end: (grid.resistivity.min(), grid.resistivity.max()) for end, grid in models.items()}
    assert found == {f"_{a}_{b}": (a, b) for a in (2, 3) for b in (500, 700)}


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"series": {"fill": ["centre"]}, "second_grid": 2}, "no --second-grid"),
        ({"series": {"body.dyke.resistivity": range(1, 102)}}, "at most 100"),
        ({"origin": (0, 0)}, "place a grid file"),
    ],
)
def test_what_cannot_be_combined(model, choices, cause):
    with pytest.raises(mtgis.UsageError, match=cause):
        mtgis.plan_responses(model, **choices)


def test_a_sheets_profile_gives_way_to_a_survey(tmp_path):
    sheet, output = ROOT / "examples/graben.toml", tmp_path / "r.dat"
    mtgis.write_sheet_response(
        sheet, output, stations=ROOT / "sample_project/edi/A01.edi", periods=[9]
    )
    (site,) = mtgis.read_survey(output)
    assert (site.name, list(site.periods)) == ("A01", [9])

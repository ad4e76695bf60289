"""Draw the manual's figures from the synthetic sample: ``make pictures``."""

import re
import tempfile
import warnings
from contextlib import chdir
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

import mtgis

DOCS = Path(__file__).resolve().parents[1] / "docs"
SAMPLE = DOCS.parent / "sample_project"
GEOLOGY = {"basemaps": [SAMPLE / "geology.geojson"], "colour_by": "unit"}


def keep(picture: Path, name: str) -> None:
    """Store a picture with a palette, which takes a third of the room."""
    target = DOCS / "images" / f"{name}.png"
    target.parent.mkdir(exist_ok=True)
    with Image.open(picture) as image:
        few = image.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    few.save(target, optimize=True)


def draw(figure: Figure, name: str, dpi: float = 135) -> None:
    """Store a figure."""
    keep(mtgis.save_figure(figure, "figure.png", dpi), name)


def draw_demo() -> None:
    """Store the pictures of ``mtgis demo``."""
    mtgis.write_demo("demo")
    keep(Path("demo/ellipses_and_arrows.png"), "demo")
    for name in ("stars", "profiles", "sources", "self_potential"):
        keep(Path("demo", f"{name}.png"), name)


def draw_gallery(survey: mtgis.Survey) -> None:
    """Draw each kind of glyph alone; the error crosses lie on their ellipses."""
    layers = mtgis.make_layers(survey, "all", mtgis.MapOptions("gk", [1]))
    raw = mtgis.read_survey(SAMPLE / "raw")
    raw = mtgis.edited_survey(raw, mtgis.propose_shifts(raw))
    faulty = mtgis.make_layers(raw, "quality,static_shifts", mtgis.MapOptions("gk", [1]))
    for name, layer in mtgis.LAYERS.items():
        if layer.is_glyph:
            shown = ["resistivity_ellipses"] * (name == "ellipse_errors") + [name]
            depths = [1000] * (name == "stars")
            source = faulty if name in faulty else layers
            figure = mtgis.map_figure(source, layers=shown, depths=depths, labels=False, **GEOLOGY)
            draw(figure, f"gallery/{name}", 100)


def draw_comparison(survey: mtgis.Survey) -> None:
    """Solve a bowl of 8 ohm m, where the sample's has 2."""
    model = mtgis.read_model(SAMPLE / "model.toml", {"body.Graphitic bowl.resistivity": 8})
    response = mtgis.model_response(mtgis.fill_grid(model), survey, [1])
    layers = mtgis.comparison_layers(
        mtgis.compare_surveys(survey, response), options=mtgis.MapOptions("gk")
    )
    title = "Synthetic data, and the response of a bowl of 8 Ω m in place of 2"
    draw(mtgis.map_figure(layers, title=title, **GEOLOGY), "comparison")


def draw_recording() -> None:
    """Run the example of the page on time series."""
    page = (DOCS / "time-series.md").read_text(encoding="utf-8")
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], {})
    keep(Path("recording.png"), "recording")


def main() -> None:
    """Draw all."""
    survey = mtgis.read_survey(SAMPLE / "edi")
    draw_demo()
    draw_gallery(survey)
    draw_recording()
    draw(mtgis.station_figure(survey, "A11", title="Synthetic station A11"), "station")
    section = mtgis.section_figure(
        mtgis.read_survey(SAMPLE / "edi" / "A*.edi"),
        panels="rho_xy,phase_xy,rho_yx,phase_yx,phase_tensors,model",
        rotation_deg=50,
        model=mtgis.fill_grid(mtgis.read_model(SAMPLE / "model.toml")),
        depth_m=6000,
        title="Synthetic profile A",
    )
    draw(section, "section")
    line = mtgis.ProfileOptions(line="LINESTRING (11.645 50.267, 11.933 50.049)", modes=["tm"])
    layers = mtgis.profile_layers(mtgis.invert_profile(survey, line))
    draw(mtgis.inversion_figure(layers, title="Synthetic profile B"), "inversion")
    draw_comparison(survey)


if __name__ == "__main__":
    warnings.simplefilter("ignore", mtgis.MtgisWarning)
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        main()

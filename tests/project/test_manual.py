"""The manual: it names all that there is, its links lead somewhere, and its examples run."""

import json
import re
import shlex
import shutil
from contextlib import chdir

import numpy as np
import pytest

import mtgis

import interface
from support.earths import ROOT
from support.recordings import as_text, fields

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "sample_project/README.md"]
TEXTS = {page: page.read_text(encoding="utf-8") for page in PAGES}
#: One step of a 3D fit or inversion, on a coarse grid.
BRIEFLY = (
    "--iterations=1",
    "--periods=1",
    "--set=grid.north_m={ cell = 4000, count = 12, padding = 3, growth = 2.5 }",
    "--set=grid.east_m={ cell = 4000, count = 10, padding = 3, growth = 2.5 }",
    "--set=grid.depth_m={ first = 100, count = 14, growth = 1.6 }",
)


def blocks(language, page):
    return re.findall(rf"```{language}\n(.*?)```", TEXTS[page], re.DOTALL)


def pages_with(language):
    found = [page for page in PAGES if blocks(language, page)]
    return pytest.mark.parametrize("page", found, ids=[page.name for page in found])


def test_it_names_every_option_function_layer_and_column():
    words = {*mtgis.LAYERS, *mtgis.__all__}
    for key, pinned in json.loads(interface.PINNED.read_bytes()).items():
        if key.startswith("mtgis"):
            words |= {word.partition("=")[0] for word in pinned if word.startswith("--")}
        elif key.startswith("layer "):  # one rule names the errors and the parts of Z and T
            words |= {word for word in pinned if not re.search("_error|_real|_imag|geometry", word)}
    text = "".join(TEXTS.values())
    assert not {word for word in words if not re.search(rf"{word}(?![\w-])", text)}


def test_the_gallery_has_every_glyph():
    glyphs = [name for name, layer in mtgis.LAYERS.items() if layer.is_glyph]
    assert not [name for name in glyphs if f"{name}.png" not in TEXTS[ROOT / "docs/gallery.md"]]


def test_links_lead_to_files_and_headings_and_each_picture_is_used():
    used = set()
    for page, text in TEXTS.items():
        for link, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", text):
            used.add(target := (page.parent / link).resolve() if link else page)
            assert target.exists(), (page.name, link)
            headings = re.findall(r"(?m)^#+ (.*)", TEXTS.get(target, "").lower())
            slugs = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
            assert not anchor or anchor in slugs, (page.name, link, anchor)
    assert set(ROOT.glob("docs/images/**/*.png")) | set(PAGES[1:]) <= used


def test_it_names_only_make_targets_that_exist():
    targets = re.findall(r"(?m)^([a-z][\w.-]*):", (ROOT / "Makefile").read_text(encoding="utf-8"))
    named = re.findall(r"(?m)(?:^|`)make ([\w.-]+)", "".join(TEXTS.values()))
    assert set(named) == set(targets)


@pytest.fixture
def folder(tmp_path):
    """The checkout's sample and examples, and the user's files that the examples speak of."""
    for name in ("sample_project", "examples", "sample_project/edi"):
        shutil.copytree(ROOT / name, tmp_path / name.rpartition("/")[2])
    shutil.copytree(ROOT / "sample_project/sp", tmp_path, dirs_exist_ok=True)
    shutil.copy(ROOT / "sample_project/model.tif", tmp_path / "geology.tif")
    rows = fields(16384, rate=0.5)
    (tmp_path / "A01.txt").write_text(as_text(rows))
    (tmp_path / "B07.txt").write_text(as_text(np.roll(rows, 2, axis=0)))
    (tmp_path / "A01_marks.csv").write_text(blocks("csv", ROOT / "docs/time-series.md")[0])
    return tmp_path


@pages_with("python")
def test_python_examples(page, folder, capsys):
    with chdir(folder):
        exec("".join(blocks("python", page)), {})
    assert capsys.readouterr().out


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search(r"(?m)^mtgis ", "".join(blocks("sh", page)))],
    ids=lambda page: page.name,
)
def test_shell_examples(page, folder, command):
    lines = "".join(blocks("sh", page)).replace("\\\n", " ").splitlines()
    for line in (line for line in lines if line.startswith("mtgis ")):
        is_long = re.match("mtgis model (fit|invert) ", line)
        outcome = command(*shlex.split(line, comments=True)[1:], *(BRIEFLY if is_long else ()))
        assert outcome.status == 0, (line, outcome.err)


@pages_with("toml")
def test_model_files(page, folder):
    for text in blocks("toml", page):
        (folder / "sample_project/example.toml").write_text(text, encoding="utf-8")
        if "[profile]" in text:
            assert len(mtgis.read_profile(folder / "sample_project/example.toml").earth.blocks) == 2
            continue
        model = mtgis.read_model(folder / "sample_project/example.toml")
        assert len(model.bodies) == 2
        assert len(mtgis.model_survey(model)) == 23

"""Write the plugin's ZIP: ``make plugin``, or ``python build_plugin.py OUT.zip``.

The ZIP carries the mtgis package, and ``contract.json``, which lists its commands. Of the package,
the plugin imports only a copy of what is `SHARED`. This script needs only the standard library.
"""

import json
import sys
import tomllib
import zipfile
from argparse import BooleanOptionalAction
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))  # the ZIP is of this checkout, whatever mtgis is installed

from mtgis import __version__
from mtgis.base.bundle import sample_sources
from mtgis.base.staging import staged
from mtgis.base.version import GEOPACKAGE_FORMAT
from mtgis.cli.command import Option, all_commands

FOLDER = "mtgis_qgis"
#: What the plugin imports of the package. It keeps to Python 3.9 and the standard library.
SHARED = (
    "cartography/**/*.py",
    "edit_table/*.py",
    "errors.py",
    "base/__init__.py",
    "base/decoding.py",
    "base/habits.py",
)


def commands() -> Iterator[dict[str, Any]]:
    """Yield every command. A first argument is named INPUT, and the options after their flags."""
    for words, summary, command in all_commands():
        first = next((each for each in command.options if not each.flags), None)
        options = [option(each, each is first) for each in command.options]
        yield command._asdict() | {"words": words, "summary": summary, "options": options}


def option(given: Option, is_first: bool) -> dict[str, Any]:
    """Return what a Processing parameter needs to know."""
    parsing, name = given.parsing, (given.flag or given.dest).lstrip("-").replace("-", "_")
    return {
        "name": "OUTPUT"
        if given.kind == "output_folder"
        else "INPUT"
        if is_first
        else name.upper(),
        "kind": given.kind or kind(parsing),
        "required": parsing.get("required", not given.flags and "default" not in parsing),
        "several": parsing.get("nargs") == "+",
        "default": None if parsing.get("default") == [] else parsing.get("default"),
        "choices": list(parsing.get("choices", ())),
    } | {key: getattr(given, key) for key in ("flag", "label", "help", "basic", "files")}


def kind(parsing: dict[str, Any]) -> str:
    """Return the kind of an option that is no file and no CRS."""
    by_action = {BooleanOptionalAction: "switch", "store_true": "flag", "append": "lines"}
    by_type = {float: "number", int: "integer"}
    if isinstance(parsing.get("nargs"), int):
        return "numbers"
    plain = "choice" if "choices" in parsing else by_type.get(parsing.get("type", str), "text")
    return by_action.get(parsing.get("action", ""), plain)


def contract() -> dict[str, Any]:
    """Return all that the plugin knows about the package."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return {
        "requirements": project["dependencies"] + project["optional-dependencies"]["declination"],
        "solver_requirements": project["optional-dependencies"]["forward"],
        "reader_requirements": project["optional-dependencies"]["recordings"],
        "geopackage_format": GEOPACKAGE_FORMAT,
        "commands": list(commands()),
    }


def contents() -> dict[str, bytes]:
    """Return the plugin's files by their path in its folder."""
    plugin, bundled = ROOT / "qgis_plugin" / FOLDER, "lib/mtgis/bundled"
    files = {"LICENSE": ROOT / "LICENSE"}
    for prefix, folder, paths in (
        ("", plugin, plugin.rglob("*")),
        ("lib/mtgis/", ROOT / "mtgis", (ROOT / "mtgis").rglob("*.py*")),
        ("docs/", ROOT / "docs", (ROOT / "docs").rglob("*")),
        ("", ROOT / "mtgis", (path for each in SHARED for path in (ROOT / "mtgis").glob(each))),
        (f"{bundled}/sample_project/", ROOT / "sample_project", sample_sources()),
    ):
        kept = (path for path in paths if path.is_file() and "__pycache__" not in path.parts)
        files |= {prefix + path.relative_to(folder).as_posix(): path for path in kept}
    result = {name: path.read_bytes() for name, path in files.items()}
    result["metadata.txt"] += f"version={__version__}\n".encode()
    result["contract.json"] = json.dumps(contract(), indent=1).encode()
    return result


def build(path: Path) -> None:
    """Write the ZIP. The same sources give the same bytes."""
    with staged(path.parent) as scratch, zipfile.ZipFile(scratch / path.name, "w") as archive:
        for name, content in sorted(contents().items()):
            member = zipfile.ZipInfo(f"{FOLDER}/{name}")
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist" / f"{FOLDER}.zip"
    build(target)
    print(f"Wrote {target}. In QGIS: Plugins > Manage and Install Plugins > Install from ZIP")

"""Show how the columns of self-potential tables are read."""

from argparse import Namespace
from pathlib import Path

from mtgis.cli import shared_options as shared
from mtgis.cli.command import SELF_POTENTIAL, Command, Option
from mtgis.cli.reporting import Reporter
from mtgis.cli.tables import aligned

COMMAND = Command(
    "List a table's columns", SELF_POTENTIAL,
    "A heading that is taken for no column can be matched in 'Map self-potential'.",
    [
        Option("TABLE", "Steps or points", "a table of steps or of points",
               dest="table", files=shared.TABLES),
        Option("--nodes TABLE", "Nodes", "a table of the nodes", basic=True, files=shared.TABLES),
    ],
)  # fmt: skip


def run(options: Namespace, reporter: Reporter) -> None:
    from mtgis.geo.tables import table_headings
    from mtgis.selfpotential.field_book import NODE_COLUMNS, READING_COLUMNS

    lines, tables = [], {}
    for name, spellings in (("table", READING_COLUMNS), ("nodes", NODE_COLUMNS)):
        if path := getattr(options, name):
            headings = table_headings(Path(path), spellings)
            tables[name] = {"headings": headings, "columns": list(spellings)}
            taken = [column or "-" for column in headings.values()]
            lines += [
                path,
                *aligned({("  heading", ""): [f"  {h}" for h in headings], ("column", ""): taken}),
            ]
    reporter.result("\n".join(lines), **tables)

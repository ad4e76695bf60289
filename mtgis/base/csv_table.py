"""CSV in which text stays text."""

from collections.abc import Iterable
from pathlib import Path

import pandas

from mtgis.base.staging import staged


def write_csv(frame: pandas.DataFrame, path: Path, keep: Iterable[Path] = ()) -> Path:
    """Write a `write_table` file, all or nothing, and never over a file to `keep`."""
    with staged(path.parent, keep) as scratch:
        write_table(frame, scratch / path.name)
    return path


def write_table(frame: pandas.DataFrame, path: Path) -> None:
    """Write a CSV file with empty cells for missing values.

    Text that a spreadsheet would run as a formula, or a reader take for a comment, gets an
    apostrophe in front.
    """
    texts = {
        name: column.str.replace(r"^(?=\s*[=+\-@#]|[\t\r])", "'", regex=True)
        for name, column in frame.items()
        if pandas.api.types.is_string_dtype(column)
    }
    frame.assign(**texts).to_csv(path, index=False, lineterminator="\n", float_format="%.10g")

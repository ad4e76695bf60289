"""``mtgis map`` with the default layers at 500 and 5,000 stations: ``make benchmark-scale``."""

import sys
import tempfile
from pathlib import Path

from measuring import MTGIS, Cost, compile_package, measure, report

COUNTS, ROUNDS = (500, 5000), 3


def main(folder: Path) -> None:
    """Print each size's cost, and the growth. The sizes take turns."""
    compile_package()
    script = Path(__file__).with_name("large_survey.py")
    costs: dict[int, list[Cost]] = {count: [] for count in COUNTS}
    for count in COUNTS:
        measure(sys.executable, script, count, folder / str(count))
    for count in COUNTS * ROUNDS:
        output = folder / f"{count}.gpkg"
        output.unlink(missing_ok=True)
        costs[count].append(measure(*MTGIS, "map", folder / str(count), "-o", output))
    small, large = (report(f"{count} stations", costs[count]) for count in COUNTS)
    print(
        f"Ten times the stations take {large.seconds / small.seconds:.1f} times as long, and "
        f"{large.megabytes:.0f} MB. The larger file has {output.stat().st_size / 1e6:.0f} MB."
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

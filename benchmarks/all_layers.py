"""``--layers all`` against the default set, on East Tennant: ``make benchmark-layers``."""

import tempfile
from pathlib import Path

from measuring import MTGIS, SHARED, compile_package, measure, report

RUNS = 5


def main() -> None:
    compile_package()
    costs = {"default": [], "all": []}
    for _ in range(RUNS):
        for layers, runs in costs.items():
            with tempfile.TemporaryDirectory() as folder:
                output = ["-o", Path(folder, "survey.gpkg"), "--crs", "EPSG:28353"]
                runs.append(
                    measure(
                        *MTGIS, "map", SHARED / "data/east_tennant/edi", *output, "--layers", layers
                    )
                )
    default, whole = (report(f"--layers {name}", runs) for name, runs in costs.items())
    print(f"All layers take {whole.seconds / default.seconds:.1f} times as long.")


if __name__ == "__main__":
    main()

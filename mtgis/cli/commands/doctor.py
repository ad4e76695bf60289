"""Show versions and what is missing."""

import platform
import sys
from argparse import Namespace
from dataclasses import asdict

import mtgis
from mtgis.cli.command import HELP, Command
from mtgis.cli.reporting import Reporter

COMMAND = Command("Check the installation", HELP, "The log names the Python that runs mtgis.")


def run(options: Namespace, reporter: Reporter) -> int:
    from mtgis.base.environment import check_packages

    packages = check_packages()
    broken = [package.name for package in packages if package.required and package.problem]
    versions = {"mtgis": mtgis.__version__, "Python": platform.python_version()}
    if not broken:
        import pyogrio
        import pyproj

        versions |= {"GDAL": pyogrio.__gdal_version_string__, "PROJ": pyproj.proj_version_str}
    lines = [f"{name:<12} {version}" for name, version in versions.items()]
    for package in packages:
        remark = f"needed for {package.purpose}: {package.problem}" if package.problem else ""
        lines.append(f"{package.name:<12} {package.version or '-':<10} {remark}".rstrip())
    lines.append(f"mtgis cannot run without {', '.join(broken)}." if broken else "mtgis is ready.")
    reporter.result(
        "\n".join(lines),
        ready=not broken,
        executable=sys.executable,
        versions=versions,
        packages=[asdict(package) for package in packages],
    )
    return 1 if broken else 0

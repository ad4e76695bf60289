"""The command line: arguments, progress and messages. It holds no science."""

import os
import sys
import warnings
from collections.abc import Sequence

from mtgis.cli.arguments import build_parser
from mtgis.cli.reporting import Reporter
from mtgis.errors import MissingExtraError, MtgisError, UsageError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return 0 for success, 1 for bad data or 2 for bad usage."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    reporter = Reporter(as_json="--json" in arguments)
    os.environ["PROJ_NETWORK"] = "OFF"
    try:
        options = build_parser(arguments).parse_args(arguments)
        with warnings.catch_warnings():
            reporter.capture_warnings()
            status = options.run(options, reporter) or 0
        sys.stdout.flush()
    except MissingExtraError as error:
        reporter.finish(str(error), missing=error.package)
        return 1
    except MtgisError as error:
        reporter.finish(str(error))
        return 2 if isinstance(error, UsageError) else 1
    except ModuleNotFoundError as error:
        reporter.finish(
            f"the package {error.name} is missing; run 'mtgis doctor'", missing=error.name
        )
        return 1
    except MemoryError:
        reporter.finish("out of memory; use fewer stations, periods or layers")
        return 1
    except KeyboardInterrupt:
        reporter.finish("interrupted")
        return 130
    except BrokenPipeError:  # as in 'mtgis info ... | head'
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    reporter.finish()
    return status

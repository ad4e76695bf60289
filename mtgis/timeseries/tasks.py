"""Run tasks side by side, and say here what each of them had to say."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from mtgis.errors import DataError, MissingExtraError, MtgisError, SkippedWarning, skip
from mtgis.forward.workers import parallel_map


def _kept(work: Callable[[Any], Any], item: Any) -> tuple[Any, list[tuple[Any, ...]]]:
    """Return a result or an error, and the warnings. The errors are taken apart, to be pickled."""
    with warnings.catch_warnings(record=True, action="always") as said:
        try:
            outcome: tuple[Any, Any] = work(item), None
        except MtgisError as error:
            outcome = None, _apart(error)
    skipped = (getattr(each.message, "error", None) for each in said)
    return outcome, [
        (each.category, _apart(own) if own else str(each.message))
        for each, own in zip(said, skipped, strict=True)
    ]


def _apart(error: Exception) -> tuple[Any, ...]:
    return type(error), error.args, vars(error)


def _whole(kind: Any, arguments: Any, attributes: dict[str, Any]) -> Any:
    error = kind.__new__(kind)
    error.args = arguments
    vars(error).update(attributes)
    return error


def outcomes(work: Callable[[Any], Any], items: Sequence[Any], workers: int) -> Iterator[Any]:
    """Yield each item's result, or its `DataError` or `MissingExtraError`. Any other is raised."""
    with parallel_map(min(workers, len(items))) as mapped:
        for (result, error), said in mapped(partial(_kept, work), items):
            for category, message in said:
                if category is SkippedWarning:
                    skip(_whole(*message))
                else:
                    warnings.warn(message, category, stacklevel=1)
            if error and not issubclass(error[0], DataError | MissingExtraError):
                raise _whole(*error)
            yield _whole(*error) if error else result

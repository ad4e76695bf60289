"""How long work reports its progress."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")

#: Called with the task's name, the steps done, and the steps in all.
Progress = Callable[[str, int, int], None]


def tracked(items: Sequence[Item], task: str, progress: Progress | None) -> Iterator[Item]:
    """Yield the items, reporting before each and once more at the end."""
    for done, item in enumerate(items):
        if progress:
            progress(task, done, len(items))
        yield item
    if progress:
        progress(task, len(items), len(items))

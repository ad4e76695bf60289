"""Write ``docs/reference.md`` from the modules of the commands: ``make reference``."""

from argparse import BooleanOptionalAction
from collections.abc import Iterable
from pathlib import Path

from mtgis.cli.command import GROUPS, Option, all_commands
from mtgis.cli.shared_options import READING

PAGE = Path(__file__).resolve().parents[1] / "docs/reference.md"
_START = """\
# Reference of the commands

This page lists every command and option; [Commands](commands.md) shows how to use them. Every
command also takes `--help` and `--json`, and is a [Processing
algorithm](plugin.md#processing) in QGIS.
`make reference` writes this page from the commands' own modules.
"""


def _table(options: Iterable[Option]) -> list[str]:
    rows = ["| Option | Meaning |", "|---|---|"]
    for option in options:
        value = " ".join(option.values) or "|".join(option.parsing.get("choices", ()))
        is_switch = option.parsing.get("action") is BooleanOptionalAction
        flags = ", ".join(option.flags + [f"--no-{option.dest.replace('_', '-')}"] * is_switch)
        typed = f"{flags} {value if len(value) < 70 else 'NAME'}".strip()
        text = option.help + " (required)" * option.parsing.get("required", False)
        rows.append("| `{}` | {} |".format(*(part.replace("|", r"\|") for part in (typed, text))))
    return [*rows, ""] * (len(rows) > 2)


def text() -> str:
    """Return the page."""
    commands = sorted(all_commands(), key=lambda each: GROUPS.index(each[2].group))
    lines, details = [_START, "| Command | Does | Algorithm in QGIS |", "|---|---|---|"], []
    for words, summary, command in commands:
        name = " ".join(words)
        lines.append(f"| [`{name}`](#{'-'.join(words)}) | {summary} | {command.title} |")
        own = [option for option in command.options if option not in READING]
        more = " It also takes the options for [reading a survey](#reading-a-survey)."
        details += [f"## {name}", "", summary + more * (len(own) < len(command.options)), ""]
        details += _table(sorted(own, key=lambda option: bool(option.flags)))
    return "\n".join([*lines, "", "## Reading a survey", "", *_table(READING), *details])


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8", newline="\n")

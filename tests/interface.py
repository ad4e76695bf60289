"""The public interface as lists of words. Run this to add what is new to `interface.json`."""

import inspect
import json
import runpy
import warnings
from argparse import SUPPRESS
from functools import cached_property
from pathlib import Path

import mtgis
from mtgis.cli.arguments import build_parser

from support.earths import ROOT, station

PINNED = Path(__file__).with_name("interface.json")


def parameters(function):
    """Return ``0:name`` for each positional parameter; an optional one has its default after =."""
    words = []
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind == each.VAR_KEYWORD:  # these are passed on, and pinned where they arrive
            continue
        is_plain = isinstance(each.default, str | int | float | tuple | None)
        default = "" if each.default is each.empty else f"={each.default!r}" if is_plain else "=…"
        words.append(f"{place}:" * (each.kind != each.KEYWORD_ONLY) + each.name + default)
    return words


def library():
    for name in mtgis.__all__:
        thing = getattr(mtgis, name)
        if inspect.isfunction(thing):
            yield f"{name}()", parameters(thing)
        elif inspect.isclass(thing):
            if "__init__" in vars(thing) or "__new__" in vars(thing):
                yield f"{name}()", parameters(thing)
            own = {key: item for key, item in vars(thing).items() if key[0] != "_"}
            bases = [base.__name__ for base in thing.__mro__[1:] if base.__name__ in mtgis.__all__]
            kinds = (property, cached_property)
            yield name, bases + [key for key, item in own.items() if isinstance(item, kinds)]
            for key in own:
                if inspect.isroutine(getattr(thing, key)) and not isinstance(own[key], kinds):
                    yield f"{name}.{key}()", parameters(getattr(thing, key))
        else:
            yield name, list(thing)


def commands(parser=None, name="mtgis"):
    """An option that may be left out ends in =, and its default or choices follow."""
    words = []
    for action in (parser or build_parser())._actions:
        if isinstance(action.choices, dict):
            for inner, command in action.choices.items():
                yield from commands(command, f"{name} {inner}")
            continue
        is_unset = action.default in (None, SUPPRESS, [])
        ending = "" if action.required else "=" if is_unset else f"={action.default}"
        for flag in action.option_strings or [action.metavar]:
            words += [flag + ending, *(f"{flag}={choice}" for choice in action.choices or ())]
    yield name, list(dict.fromkeys(words))


def layers():
    with warnings.catch_warnings(action="ignore"):
        survey = mtgis.Survey([station()])
        made = mtgis.make_layers(survey, "all")
        made |= mtgis.comparison_layers(mtgis.compare_surveys(survey, survey))
        tables = (ROOT / "sample_project/sp" / name for name in ("steps.csv", "nodes.csv"))
        near = mtgis.read_self_potential(*tables, crs="gk")
        made |= mtgis.map_self_potential(near, mtgis.SelfPotentialOptions(sources=True)).layers
        three = mtgis.Survey([station(name, 50, 11 + n / 50) for n, name in enumerate("ABC")])
        inversion = mtgis.invert_profile(three, mtgis.ProfileOptions(strike_deg=0, iterations=0))
        for name, frame in mtgis.profile_layers(inversion).items():
            made[f"{name} of a section" if name in made else name] = frame
    for name, frame in made.items():
        yield f"layer {name}", list(frame.columns)


def algorithms():
    contract = runpy.run_path(ROOT / "tools/build_plugin.py")["contract"]()
    for command in contract["commands"]:
        names = [option["name"] for option in command["options"]]
        yield f"algorithm {'_'.join(command['words'])}", names


def present():
    """Return the words of each function, class, command, layer and Processing algorithm."""
    return dict([*library(), *commands(), *layers(), *algorithms()])


def broken_promises(pinned, now):
    """Return what is gone or changed, and what is newly needed in a call or a command."""
    broken = []
    for key, words in pinned.items():
        if key not in now:
            broken.append(f"{key} is gone")
            continue
        kept = {*now[key], *(word.partition("=")[0] for word in now[key])}  # it may gain a default
        broken += [f"{key} has lost {word}" for word in words if word not in kept]
        if key.endswith("()") or key.startswith("mtgis"):
            needed = (word for word in now[key] if word not in words and "=" not in word)
            broken += [f"{key} now needs {word}" for word in needed]
    return broken


if __name__ == "__main__":
    pinned = json.loads(PINNED.read_bytes())
    now = pinned | (new := present())
    if broken := broken_promises(pinned, new):
        raise SystemExit("\n".join(broken))
    rows = (f"{json.dumps(key)}: {json.dumps(now[key], ensure_ascii=False)}" for key in now)
    PINNED.write_text("{\n" + ",\n".join(rows) + "\n}\n", encoding="utf-8")

"""Every text input as people save it, cut short, and mangled."""

import codecs
import random
import re
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import mtgis

from support.text_inputs import INPUTS


def shouted(text):
    """XML's declaration has one spelling."""
    return text.upper().replace("<?XML VERSION", "<?xml version").replace("ENCODING", "encoding")


WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big end first": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "tabs for spaces": lambda text: re.sub(" +", "\t", text),
    "trailing blanks": lambda text: text.replace("\n", " \t\n"),
    "indented": lambda text: "  " + text.replace("\n", "\n  "),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "no last line end": lambda text: text.rstrip(),
    "DOS's end of file": lambda text: text + "\x1a",
    "lower case": str.lower,
    "upper case": shouted,
    "D exponents": lambda text: re.sub(r"(?<=\d)[eE](?=[-+]\d)", "D", text),
    "d exponents": lambda text: re.sub(r"(?<=\d)[eE](?=[-+]\d)", "d", text),
}
SETTINGS = ("model.toml", "sheet.toml", "profile.toml")
#: TOML has one spelling of these. The message must name the cause.
REFUSED = {
    **{(name, "upper case"): "lower case" for name in SETTINGS},
    **{
        (name, way): "exponents? with E"
        for name in SETTINGS
        for way in ("D exponents", "d exponents")
    },
}


@pytest.fixture
def numbers(write):
    """Read a content as one of the inputs, in an awkward folder."""
    return lambda name, content: INPUTS[name].numbers(write(f"Gelände & Süd 1/{name}", content))


def assert_agree(found, clean, note=""):
    """What is there must be right; what is missing is no wrong number."""
    for key, values in found.items():
        values = np.asarray(values, complex)
        assert key in clean, note
        expected = np.where(np.isnan(values), np.nan, np.asarray(clean[key], complex))
        assert_allclose(values, expected, 1e-6, 1e-9, err_msg=f"{key}, {note}")


@pytest.mark.parametrize("name", INPUTS)
def test_each_way_to_save_gives_the_clean_result(numbers, name):
    clean = numbers(name, INPUTS[name].text)
    for way, saved in WAYS.items():
        if (name, way) in REFUSED:
            with pytest.raises(mtgis.DataError, match=f"(?s){name}.*{REFUSED[name, way]}"):
                numbers(name, saved(INPUTS[name].text))
            continue
        try:
            found = numbers(name, saved(INPUTS[name].text))
        except mtgis.MtgisError as error:
            pytest.fail(f"{way}: {error}")
        assert_agree(found, clean, way)
        assert_agree(clean, found, way)
        assert found.keys() == clean.keys(), way


def outcome(numbers, name, content):
    """Return the numbers, or None if mtgis has refused the file or has warned of it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", mtgis.MtgisWarning)
        try:
            found = numbers(name, content)
        except mtgis.MtgisError as error:
            assert "Gelände" in str(error), (error, content)
            return None
    doubts = [each for each in caught if each.category is mtgis.MtgisWarning]
    return None if any("Hz is taken as" not in str(each.message) for each in doubts) else found


#: A settings file that lacks its last lines, and a field book that does, are other valid ones.
WITHOUT_AN_END = (*SETTINGS, "steps.csv", "nodes.csv", "points.csv", "marks.csv",
                  "edits.csv")  # fmt: skip


@pytest.mark.parametrize("name", [name for name in INPUTS if name not in WITHOUT_AN_END])
def test_a_cut_file_gives_no_wrong_number_silently(numbers, name):
    text, chance = INPUTS[name].text, random.Random(1)
    clean, ends = numbers(name, text), chance.sample(range(len(text)), min(len(text), 50))
    results = {end: outcome(numbers, name, text[:end]) for end in (*ends, *range(-30, 0))}
    for end, found in results.items():
        assert_agree(found or {}, clean, repr(text[:end][-60:]))
    assert None in results.values()


NUMBER = re.compile(r"(?<![\w.+-])-?\d+\.\d+[eE][-+]\d+")
#: What a slip of the hand, or a faulty transfer, makes of a number. None is another number.
SLIPS = (
    lambda word: word[:3] + "x" + word[3:],
    lambda word: word[:3] + "\x00" + word[3:],
    lambda word: word[:4] + "." + word[4:],
    lambda word: word[:4] + " " + word[4:],
    lambda word: word[:4] + "_" + word[4:],
    lambda word: word[:-2],
    lambda word: f"{word} {word}",
    lambda word: "",
)


#: A mark or a mask needs no end, so one that has lost it is another valid one.
WITH_NUMBERS = [
    name
    for name in INPUTS
    if NUMBER.search(INPUTS[name].text) and name not in ("marks.csv", "edits.csv")
]


@pytest.mark.parametrize("name", WITH_NUMBERS)
def test_a_spoilt_number_shifts_no_other(numbers, name):
    text, chance = INPUTS[name].text, random.Random(2)
    clean, places, refused = numbers(name, text), list(NUMBER.finditer(text)), 0
    for slip in SLIPS * 5:
        place = chance.choice(places)
        found = outcome(numbers, name, text[: place.start()] + slip(place[0]) + text[place.end() :])
        assert_agree(found or {}, clean, f"{slip(place[0])!r} at {place.start()}")
        refused += found is None
    assert refused > 10


JUNK = ("", "\n", "0", "-1", "nan", "inf", "1e999", "1e-320", "9" * 30, "x", *'><="[]{},#\x00ä')


@pytest.mark.parametrize("name", INPUTS)
def test_a_mangled_file_gives_a_result_or_our_error(numbers, name):
    chance, words = random.Random(3), re.split(r"([\s,]+)", INPUTS[name].text)
    results = []
    for _ in range(60):
        changed = list(words)
        for place in chance.choices(range(len(words)), k=chance.randint(1, 3)):
            changed[place] = chance.choice((*JUNK, *chance.choices(words, k=5)))
        results.append(outcome(numbers, name, "".join(changed)))
    assert None in results

"""Text as people save it: encodings, line ends and accents. The plugin has a copy."""

import codecs
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes) -> str:
    """Return the text of a file in UTF-8, -16, -32 or Windows-1252, with plain line ends."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    even, odd = content[:400:2].count(0), content[1:400:2].count(0)
    if encoding is None and abs(even - odd) > len(content[:400]) // 4:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    if not text.isascii():
        text = text.replace("\ufeff", "").replace("\u2212", "-").replace("\xa0", " ")
    return text.rstrip("\x1a\x00")


def composed(text: str) -> str:
    """Return a text with each accent joined to its letter, where macOS may keep them apart."""
    return unicodedata.normalize("NFC", text)

"""Text that is not Unicode. Nothing in such a file names its code page, so it is guessed, and the guess is told."""

import locale
import re
from collections.abc import Callable, Iterable

from truespin.diagnostics import Diagnostics, warning
from truespin.frozen import frozen

WESTERN = "cp1252"
TITLES = {
    WESTERN: "Windows-1252 (Western)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp1257": "Windows-1257 (Baltic)",
    "cp874": "Windows-874 (Thai)",
    "cp932": "Shift-JIS (Japanese)",
    "gb18030": "GBK (Simplified Chinese)",
    "cp950": "Big5 (Traditional Chinese)",
    "cp949": "Windows-949 (Korean)",
    "cp850": "DOS 850 (Western)",
    "cp866": "DOS 866 (Cyrillic)",
    "mac-roman": "Mac Roman (Western)",
}
_MOST_WORDS = 500
_SIGNS = "°º±µ·×²³¼½¾Øø§©®™€£–—‘’“”„«»•…‰\xa0"
# A word of a Western language keeps to one of these.
_ALPHABETS = ("äöüßé", "àâæçéèêëîïôœùûüÿ", "áéíóúüñ", "áàâãçéêíóôõú", "àèéìòóù", "åäöæøéšž")
_DEGREES = re.compile(r"[\d(\[] ?°(?![^\0-\x7f])")
_PRIVATE = re.compile("[\x80-\x9f\ue000-\uf8ff]")  # where a code page puts bytes that mean nothing in it
_CONTROLS = re.compile(rb"[\x01-\x08\x0e-\x19]")


@frozen
class CodePage:
    """It is `sure` if no other is likely to give other words."""

    codec: str = "utf-8"
    sure: bool = True

    def doubt(self, file: str, texts: Iterable[str]) -> Diagnostics:
        """A warning that shows how the first of the `texts` that depend on the guess were read."""
        guessed = [] if self.sure else [*dict.fromkeys(each for each in texts if not each.isascii())]
        if not guessed:
            return ()
        text = (
            "{file} is not UTF-8, and was read as {title}: {samples}. If that is garbled, save it as UTF-8."
        )
        samples = tuple(f'"{each[:40]}"' for each in guessed[:3])
        return (warning("code-page-guessed", text, file=file, title=TITLES[self.codec], samples=samples),)

    def blamed(self, message: str, line: str = "") -> str:
        """An error's message, with the guess as a likely cause if it shaped the message or the `line` at fault."""
        if self.sure or (message + line).isascii():
            return message
        return f"{message} The file is not UTF-8, and was read as {TITLES[self.codec]}. Save it as UTF-8."


def code_page_of(data: bytes, fits: Callable[[str], int] = lambda text: 0) -> CodePage:
    """`fits` counts what makes sense in a reading of the lines that are not ASCII, such as files that exist."""
    if data.isascii() or _read(data, "utf-8") is not None:
        return CodePage()
    lines = b"\n".join([*dict.fromkeys(each for each in data.splitlines() if not each.isascii())])
    readings = {codec: text for codec in TITLES if (text := _read(lines, codec)) is not None}
    scores = {
        codec: (fits(text), not _PRIVATE.search(text), bool(_DEGREES.search(text)))
        for codec, text in readings.items()
    }
    likely = [codec for codec, score in scores.items() if score == max(scores.values())]
    if WESTERN in likely and _is_western(western := readings[WESTERN]):
        only_signs = all(letter.isascii() or letter in _SIGNS for letter in western)
        only_signs &= not re.search("[A-Za-z][Øø£]", western)  # in a word, these are letters
        return CodePage(WESTERN, only_signs or readings[_detected(lines, likely)] == western)
    # Windows saves text in the system's own code page.
    own = locale.getencoding().lower().replace("cp936", "gb18030")
    return CodePage(own if own in likely and own != WESTERN else _detected(lines, likely), False)


def misreadings(name: str) -> set[str]:
    """What a name becomes if its code page is taken for Western."""
    saved = {
        name.encode(codec, "ignore") for codec in TITLES if name.encode(codec, "ignore").decode(codec) == name
    }
    return {each.decode(codec, "replace") for each in saved for codec in (WESTERN, "latin-1")}


def is_binary(data: bytes) -> bool:
    """Any bytes at all can be read in some code page."""
    return _CONTROLS.search(data) is not None and _read(data, "utf-8") is None


def _read(data: bytes, codec: str) -> str | None:
    try:
        return data.decode(codec)
    except UnicodeDecodeError:
        return None


def _is_western(text: str) -> bool:
    """A detector has too little to go on in a name or two, and would often turn "arrière" into "arričre"."""
    # Signs that stand for letters in other code pages: inside a word, or in a heap.
    if re.search(
        r"[^\W\d_]{2}³|[³¹¼¾][a-z]|[•…‰][@-~]|[^\0-\x7f]{5}", re.sub(r"\b[mcd]?m³|\b(in|ft)³", "", text)
    ):
        return False
    for word in re.findall(r"(?:[A-Za-z]|[^\0-\x7f])+", text):
        accented = {letter.lower() for letter in word if not letter.isascii() and letter not in _SIGNS}
        accented |= set(re.findall("(?<=[a-z])ø", word))
        if accented and not any(accented <= set(alphabet) for alphabet in _ALPHABETS):
            return False
        if accented and len(word) > 1 and not re.search("[A-Za-z]", word):
            return False
    return True


def _detected(lines: bytes, codecs: list[str]) -> str:
    """From the words that are not ASCII alone, as keys and numbers would pass for English."""
    import chardet

    words = [each for each in re.split(rb"[\0-/:-?]+", lines) if not each.isascii()]
    sample = b"\n".join([*dict.fromkeys(words)][:_MOST_WORDS])
    named = {"big5hkscs" if codec == "cp950" else codec: codec for codec in codecs}
    ranked = chardet.detect_all(
        sample, True, include_encodings=named, no_match_encoding=next(iter(named)), compat_names=False
    )
    return next((named[name] for each in ranked if (name := each["encoding"]) in named), codecs[0])

"""A typed TOML file, which can find the line of any key."""

import os
import re
import tomllib
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import field, replace
from pathlib import Path
from typing import Any

from truespin.code_pages import CodePage
from truespin.diagnostics import Diagnostics
from truespin.errors import InputError
from truespin.files import read_text
from truespin.frozen import frozen

Key = str | int

_FILE_VALUE = re.compile(r"""\b(?:file|recording)\s*=\s*("[^"\n]*"|\[[^\]]*\])""", re.IGNORECASE)
_FULL_WIDTH = re.compile("[\u3000\uff01-\uff5e]")  # as typed with a Chinese, Japanese or Korean keyboard
_BACKSLASH = re.compile(r"\\\\|\\(?!u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})")


@frozen(eq=False)
class Document:
    """`data` has its keys in lower case. A `bare` model file has a document with no path or text."""

    data: dict[str, Any]
    path: Path | None = None
    text: str = ""
    bare: bool = False
    page: CodePage = field(default_factory=CodePage)

    @property
    def diagnostics(self) -> Diagnostics:
        return self.page.doubt(self.path.name, _texts(self.data)) if self.path else ()

    def error(self, message: str, *keys: Key, problem: str | None = None) -> InputError:
        """`problem` is the message without the key or the file that it begins with."""
        error = InputError(self.page.blamed(message), self.path, self.line_of(*keys))
        if self.path and (key := ".".join(each for each in keys if isinstance(each, str))):
            error._facts |= {"key": key, "problem": self.page.blamed(problem or message)}
        return error

    @contextmanager
    def at(self, *keys: Key) -> Iterator[None]:
        """Point any error raised inside at these keys."""
        try:
            yield
        except InputError as error:
            if self.path is None or error.file == str(self.path):
                raise
            raise self.error(str(error), *keys, problem=error.message) from None

    def line_of(self, *keys: Key) -> int | None:
        """The line of the last of these nested keys that the file has."""
        lines = self.text.split("\n")
        wanted = _depth(self._prefix(lines, len(lines))[1], keys)
        if not wanted:
            return None
        # TOML's own parser is the judge: find the shortest start of the file that holds the key.
        end = bisect_left(
            range(len(lines) + 1), wanted, key=lambda n: _depth(self._prefix(lines, n)[1], keys)
        )
        start = self._prefix(lines, end - 1)[0]
        # Within a value of several lines, the key's own line where it is the only one.
        named = re.compile(rf"\b{re.escape(str(keys[wanted - 1]))}\s*=", re.IGNORECASE)
        found = [number for number in range(start, end) if named.search(lines[number])]
        return (found[0] if len(found) == 1 else start) + 1

    @staticmethod
    def _prefix(lines: list[str], count: int) -> tuple[int, dict[str, Any]]:
        """The longest start, of at most `count` lines, that is valid TOML."""
        for length in range(count, 0, -1):
            try:
                return length, tomllib.loads("\n".join(lines[:length]))
            except tomllib.TOMLDecodeError:
                continue
        return 0, {}


def read_document(path: Path, keep_case: tuple[str, ...] = ()) -> Document:
    """The keys inside any table named in `keep_case` are the user's own names, and keep their capitals."""
    text, page = read_text(path, lambda text: _files_found(text, path.parent))
    # Windows paths: "models\fan.stl" would otherwise hold a form feed.
    text = _FILE_VALUE.sub(lambda value: _BACKSLASH.sub("/", value[0]), text)
    text = re.sub(r"(?m)^[^\"'\n]+", lambda bare: bare[0].replace("\xa0", " "), text)
    try:
        typed = Document(tomllib.loads(text), path, text, page=page)
        return replace(typed, data=_lower_keys(typed.data, typed, keep_case))
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), path, text.split("\n"), page) from None
    except (RecursionError, ValueError):
        raise InputError("A value is nested too deeply or has too many digits.", path) from None


def _files_found(text: str, folder: Path) -> int:
    """Only the right code page gives the names of files that exist."""
    names = re.findall(r"""["']([^"'\n]+\.\w+)["']""", text)[:100]
    return sum(os.path.isfile(folder / _BACKSLASH.sub("/", name)) for name in names)  # noqa: PTH113  never raises


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for each in value.items() if isinstance(value, dict) else value:
            yield from _texts(each)


def _lower_keys(value: Any, document: Document, keep_case: tuple[str, ...], *keys: Key) -> Any:
    if isinstance(value, list):
        return [_lower_keys(item, document, keep_case, *keys, index) for index, item in enumerate(value)]
    if not isinstance(value, dict) or (keys and keys[-1] in keep_case):
        return value
    lowered: dict[str, Any] = {}
    for key, item in value.items():
        if key.lower() in lowered:
            raise document.error(
                f'"{key}" is given twice, in different capitals. Spell it one way.', *keys, key
            )
        lowered[key.lower()] = _lower_keys(item, document, keep_case, *keys, key.lower())
    return lowered


def _depth(value: Any, keys: tuple[Key, ...]) -> int:
    for depth, key in enumerate(keys):
        if isinstance(value, dict) and isinstance(key, str):
            names = [key] if key in value else [name for name in value if name.lower() == key.lower()]
            if not names:
                return depth
            value = value[names[0]]
        elif isinstance(value, list) and isinstance(key, int) and key < len(value):
            value = value[key]
        elif not (isinstance(value, dict) and key == 0):  # one [table] stands for a list of one
            return depth
    return len(keys)


def _syntax_error(message: str, path: Path, lines: list[str], page: CodePage) -> InputError:
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    number = int(place[1]) if place and place[1] else len("\n".join(lines).rstrip().split("\n"))
    line, advice = lines[number - 1].strip(), ""
    if re.search("[“”„‘’]", line):
        advice = ' Use straight quotes: ".'
    elif line.startswith("```"):
        advice = " Remove the lines of backticks that were copied with it."
    elif wide := _FULL_WIDTH.search(re.sub(r'"[^"]*"|#.*', "", lines[number - 1])):
        advice = f' Type "{unicodedata.normalize("NFKC", wide[0])}" in place of the full-width "{wide[0]}".'
    elif "overwrite" in message or "twice" in message:
        advice = " Give each key once, and double the brackets of a table that repeats: [[name]]."
    elif bare := re.fullmatch(r"""([\w-]+)\s*=\s*([^"'\[{#]+?)\s*(#.*)?""", line):
        advice = f' Put the value in quotes: {bare[1]} = "{bare[2]}".'
    cause = message[: place.start()] if place else message
    said = f"This is not valid TOML: {cause[0].lower()}{cause[1:]}.{advice}"
    return InputError(page.blamed(said, line), path, number)

"""Numbers as people type them: decimal commas, grouped thousands and fractions."""

import math
import re
import unicodedata

from truespin.errors import InputError

_LOOKALIKES = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "º": "°", "˚": "°", "″": '"', "”": '"', "“": '"', "’": "'"}
    | {fraction: f" {fraction}" for fraction in "½¼¾⅛⅜⅝⅞"}  # or 1½ would become 11/2
)
_FRACTION = re.compile(r"([-+]?) ?(?:(\d+)[ -])?(\d+)/(\d+)(.*)")
_DECIMAL = re.compile(
    r"([-+]?) ?(\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d*)?|[\d.,]*\d[.]?)((?:[eE][-+]?\d+)?)(.*)"
)
_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{3}})+(?:{1}\d+)?"


class AmbiguousNumber(InputError):
    """The number can be read in two ways. The message offers both."""


def split_number(typed: str) -> tuple[float, str]:
    """The number at the start of `typed`, and the text after it."""
    text = unicodedata.normalize("NFKC", typed.translate(_LOOKALIKES)).translate(_LOOKALIKES)
    text = " ".join(text.replace("⁄", "/").split())
    if (match := _FRACTION.fullmatch(text)) and float(match[4]):
        sign, whole, top, bottom, rest = match.groups()
        value = float(whole or 0) + float(top) / float(bottom)
    elif match := _DECIMAL.fullmatch(text):
        sign, digits, exponent, rest = match.groups()
        value = float(_plain_digits(digits, rest, typed) + exponent)
    else:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f'"{typed}" is not a number.')
    return (-value if sign == "-" else value), rest.strip()


def _plain_digits(digits: str, rest: str, typed: str) -> str:
    digits = digits.replace(" ", "").replace("'", "")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        thousands, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise AmbiguousNumber(
            f'The comma in "{typed}" is ambiguous. Write "{thousands}{rest}", or "{float(decimal):g}{rest}".'
        )
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(_GROUPED.format(re.escape(group), re.escape(point)), digits):
            return digits.replace(group, "").replace(point, ".")
    raise InputError(f'"{typed}" is not a number.')

"""What a result says, apart from how it is shown. Every string is plain text, never markup."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, Literal

from numpy.typing import ArrayLike

from truespin.frozen import frozen
from truespin.units.display import METRIC

if TYPE_CHECKING:
    from truespin.report.replay import Replay

Tone = Literal["plain", "good", "unsure", "bad", "quiet"]


@frozen
class Text:
    text: str
    tone: Tone = "plain"


@frozen
class Facts:
    """Labels and their values."""

    rows: Sequence[tuple[str, str]]
    whole: bool = False


@frozen
class Table:
    """The first `labels` columns are words, and the rest are figures. A `whole` one is never cut short."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1
    whole: bool = False


@frozen(eq=False)
class Curve:
    """Curves of one `group` share a colour, as measured points do with their predicted line.

    "arrows" run head to tail through the points. `labels` are written beside each arrow, or each point.
    """

    name: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "points", "bars", "arrows"] = "line"
    group: str | None = None
    labels: Sequence[str] = ()


@frozen
class Chart:
    """In display units, which the labels name. The terminal leaves charts out.

    With `square` both axes have one scale. With `polar`, x is in degrees and y is the radius.
    All but `wide` take half a row. `marks` are named vertical lines.
    """

    title: str
    x_label: str
    y_label: str
    curves: Sequence[Curve]
    shape: Literal["wide", "half", "square", "polar"] = "wide"
    log_y: bool = False
    marks: Sequence[tuple[str, float]] = ()
    caption: str = ""
    y_range: tuple[float, float] | None = None


@frozen
class View:
    name: str
    replay: "Replay"
    caption: str = ""


@frozen
class Animation:
    """Recorded motion in 3D, to one scale. `views` is called only when a report is written.

    Views stand `abreast`, or else in one place with a switch. The record takes `seconds` to play.
    The longest arrow stands for the largest force, or for `full_force` if that is more.
    """

    views: Callable[[], Sequence[View]]
    caption: str = ""
    abreast: bool = False
    seconds: float = 5.0
    camera: Literal["oblique", "end"] = "oblique"
    force: Callable[[float], str] = METRIC.force
    full_force: float = 0.0


@frozen
class Spot:
    """A place on an end view, as x + iy. A slot's label is its number. `outline` is the work's own shape."""

    position: complex
    kind: Literal["add", "remove", "slot", "blocked"]
    label: str = ""
    outline: tuple[complex, ...] = ()


@frozen(eq=False)
class EndView:
    """A correction plane, with its ring of `radius`, and a step for each piece of work.

    `section` has a row for each edge of the material: its start and end, with the material on its left.
    """

    title: str
    radius: float
    spots: Sequence[Spot]
    steps: Sequence[str]
    zero: str
    caption: str
    section: ArrayLike = ()
    clockwise: bool = False


Words = Text | Facts | Table
Block = Words | Chart | Animation | EndView


# The order of sections on a page.
Topic = IntEnum("Topic", "ANSWER WORK PICTURES MEASURED CURVES FINDINGS EVIDENCE INPUTS SHEET")


@frozen
class Section:
    """A `detail` is for --verbose and the report. The terminal shows an `optional` one if there is room."""

    title: str
    blocks: Sequence[Block]
    detail: bool = False
    optional: bool = False
    topic: Topic = Topic.FINDINGS


@frozen
class Page:
    """The first line of the `verdict` answers the user's question."""

    title: str
    verdict: Sequence[Text]
    sections: Sequence[Section]
    warnings: Sequence[str] = ()
    lead: str = ""  # the warning that the first line gives already


def printable(text: str) -> str:
    """Control and direction characters spelled out, so that a name cannot steer a terminal or a line."""
    return "".join(
        letter if letter.isprintable() or letter in "\n\xa0" else letter.encode("unicode_escape").decode()
        for letter in text
    )

"""A chart as a figure, with its legend, and the traces and layout that plotly's script draws."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from truespin.report.html.markup import Markup, data, shortened, tag
from truespin.report.html.palette import GRID, MUTED, RULE, SERIES
from truespin.report.page import Chart, Curve, printable

Json = dict[str, Any]

SYMBOLS = {"circle": "●", "square": "■", "diamond": "◆", "triangle-up": "▲"}
CROWD = 200  # points, above which they are drawn small and faint


@dataclass(frozen=True)
class Pen:
    colour: str
    symbol: str


def chart(block: Chart) -> Markup:
    groups = list(dict.fromkeys(curve.group or curve.name for curve in block.curves))
    numbers = (groups.index(curve.group or curve.name) for curve in block.curves)
    pens = [Pen(SERIES[each % len(SERIES)], list(SYMBOLS)[each % len(SYMBOLS)]) for each in numbers]
    drawn = list(zip(block.curves, pens, strict=True))
    figure = {"data": [_trace(block, *each) for each in drawn], "layout": _layout(block, drawn)}
    keys = (_key(index, *each) for index, each in enumerate(drawn) if each[0].name)
    return tag(
        "figure",
        tag("h3", block.title),
        tag("div", *keys, class_="legend") if len(drawn) > 1 else "",
        tag("div", class_="plot", role="img", aria_label=f"{block.y_label} against {block.x_label}"),
        tag("figcaption", _caption(block)) if _caption(block) else "",
        data(figure),
        class_=f"chart {block.shape}{' tall' if _has_long_names(block) else ''}",
    )


def _has_long_names(block: Chart) -> bool:
    """Which plotly turns upright on a narrow page, where they take the plot's height."""
    return any(isinstance(x, str) and len(x) > 8 for curve in block.curves for x in _values(curve.x)[:50])


def _caption(block: Chart) -> str:
    """A polar plot has no room for the titles of its axes."""
    axes = f"Radius: {block.y_label}. Around: {block.x_label}." if block.shape == "polar" else ""
    return f"{axes} {block.caption}".strip()


def _key(index: int, curve: Curve, pen: Pen) -> Markup:
    sign = {"points": SYMBOLS[pen.symbol], "arrows": "→"}.get(curve.style, "")
    swatch = tag("i", sign, class_=curve.style, style=f"color:{pen.colour}")
    return tag("button", swatch, curve.name, type="button", aria_pressed="true", data_trace=index)


def _literal(text: str) -> str:
    """plotly reads tags and entities in every label."""
    return printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _values(values: ArrayLike) -> list[float | str | None]:
    array = np.asarray(values).ravel()
    if array.dtype.kind in "US":
        return [_literal(each) for each in array.tolist()]
    return [float(f"{each:.7g}") if math.isfinite(each) else None for each in array.astype(float).tolist()]


def _trace(block: Chart, curve: Curve, pen: Pen) -> Json:
    x, y, polar = _values(curve.x), _values(curve.y), block.shape == "polar"
    where = {"theta": x, "r": y} if polar else {"x": x, "y": y}
    kind = ("bar" if curve.style == "bars" else "scatter") + ("polar" if polar else "")
    return {"type": kind, "name": _literal(curve.name), **where, **_look(curve, pen, len(x))}


def _look(curve: Curve, pen: Pen, count: int) -> Json:
    line = {"color": pen.colour, "width": 2, "dash": "dash" if curve.style == "dashed" else "solid"}
    if curve.style == "bars":
        return {"marker": {"color": pen.colour}}
    if curve.style == "arrows":
        heads = {
            "symbol": "arrow",
            "angleref": "previous",
            "size": [0] + [17 if pen.colour == SERIES[0] else 13] * (count - 1),
            "opacity": 1,
        }
        # The first group is broad, so that it still shows under arrows that run back along it.
        line["width"] = 4.5 if pen.colour == SERIES[0] else 2
        return {"mode": "lines+markers", "line": line, "marker": {"color": pen.colour, **heads}}
    if curve.style == "points":
        size = (
            {"size": 4, "opacity": 0.45}
            if count > CROWD
            else {"size": 8, "line": {"color": "#fff", "width": 1}}
        )
        return {
            "mode": "markers+text" if curve.labels else "markers",
            "marker": {"color": pen.colour, "symbol": pen.symbol, **size},
            "text": [_literal(label) for label in curve.labels],
            "textposition": "top center",
            "cliponaxis": False,
        }
    return {"mode": "lines", "line": line}


def _layout(block: Chart, drawn: list[tuple[Curve, Pen]]) -> Json:
    axis = {
        "gridcolor": GRID,
        "linecolor": RULE,
        "exponentformat": "power",
        "minexponent": 5,
        "hoverformat": ".5~g",
    }
    scale = _scale(block)
    if block.shape == "polar":
        radial = {
            **axis,
            **scale,
            "angle": 67.5,
            "tickangle": 67.5,
            "nticks": 5,
            "showline": False,
            "ticks": "",
        }
        polar = {"radialaxis": radial, "angularaxis": {**axis, "dtick": 45}}
        return {"polar": polar, "margin": {"l": 44, "r": 36, "t": 28, "b": 28}}
    axis |= {"zerolinecolor": RULE, "automargin": block.shape != "square"}
    x = {
        **axis,
        "title": {"text": _literal(block.x_label), "standoff": 8, "font": {"size": 12}},
        **_ticks(block),
    }
    y = {**axis, "title": {"text": _literal(block.y_label), "standoff": 8, "font": {"size": 12}}}
    y |= {"scaleanchor": "x"} if block.shape == "square" else scale
    rule = {
        "type": "line",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"color": MUTED, "width": 1, "dash": "dot"},
    }
    return {
        "xaxis": x,
        "yaxis": y,
        "shapes": [{**rule, "x0": float(at), "x1": float(at)} for _, at in block.marks],
        "annotations": [*_mark_labels(block), *(label for each in drawn for label in _arrow_labels(*each))],
        "margin": {
            "l": 76 if block.shape == "square" else 56,
            "r": 18,
            "t": 10 + 14 * min(len(block.marks), 3),
            "b": 48,
        },
    }


def _scale(block: Chart) -> Json:
    if block.y_range:
        return {"range": [float(end) for end in block.y_range]}
    if not block.log_y and block.shape != "polar":
        return {"rangemode": "tozero"}
    sizes = np.concatenate([np.zeros(0), *(np.ravel(curve.y) for curve in block.curves)]).astype(float)
    sizes = sizes[np.isfinite(sizes)]
    if not block.log_y:
        return {"range": [0, 1.1 * sizes.max(initial=0.0) or 1]}
    decades = np.ptp(np.log10(sizes[sizes > 0])) if (sizes > 0).any() else 0.0
    return {
        "type": "log",
        "exponentformat": "none" if decades < 7 and 1e-3 < sizes.max(initial=0.0) < 1e6 else "power",
        "minorloglabels": "complete",
        "dtick": "D2" if decades < 2 else 1 + int(decades // 8),
    }


def _ticks(block: Chart) -> Json:
    """Names keep their order, and a revolution is divided as a protractor is."""
    values = [np.asarray(curve.x) for curve in block.curves if np.size(curve.x)]
    if any(each.dtype.kind in "US" for each in values):
        return {"type": "category"}
    if values and "°" in block.x_label and 300 < max(each.max() for each in values) <= 360:
        return {"dtick": 90, "range": [0, 360]}
    return {}


def _mark_labels(block: Chart) -> Iterator[Json]:
    for name, at in block.marks:
        yield {**_note(name, MUTED), "x": float(at), "y": 1, "yref": "paper", "yanchor": "bottom"}


def _arrow_labels(curve: Curve, pen: Pen) -> Iterator[Json]:
    """Each on its arrow's right hand, so that the labels of opposed arrows fall on opposite sides."""
    if curve.style != "arrows":
        return
    points = (np.asarray(curve.x, dtype=float) + 1j * np.asarray(curve.y, dtype=float)).tolist()
    for label, (tail, head) in zip(curve.labels, pairwise(points), strict=False):
        if label:
            middle, side = (tail + head) / 2, cmath.rect(1, cmath.phase(head - tail) - math.pi / 2)
            yield {
                **_note(label, pen.colour),
                "x": middle.real,
                "y": middle.imag,
                "xanchor": ("right", "center", "left")[1 + round(side.real * 1.4)],
                "yanchor": ("top", "middle", "bottom")[1 + round(side.imag * 1.4)],
                "xshift": 4 * side.real,
                "yshift": 4 * side.imag,
            }


def _note(text: str, colour: str) -> Json:
    return {
        "text": _literal(shortened(text)),
        "showarrow": False,
        "font": {"color": colour, "size": 12, "shadow": "auto"},
    }

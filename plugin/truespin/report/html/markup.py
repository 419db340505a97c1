"""HTML built so that a plain string is always text, and only `Markup` is ever taken as markup."""

import json
from html import escape
from importlib.resources import files

from truespin.report.page import printable


class Markup(str):
    __slots__ = ()


def join(*children: str) -> Markup:
    return Markup("".join(each if isinstance(each, Markup) else escape(printable(each)) for each in children))


def tag(name: str, /, *children: str, **attributes: object) -> Markup:
    return Markup(f"{void(name, **attributes)}{join(*children)}</{name}>")


def void(name: str, /, **attributes: object) -> Markup:
    """An opening tag. `class_` gives class and `aria_label` aria-label; None leaves an attribute out."""
    pairs = (
        f' {key.removesuffix("_").replace("_", "-")}="{join(str(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Markup(f"<{name}{''.join(pairs)}>")


def data(value: object) -> Markup:
    """JSON for a script to read. With no "<" in it, nothing can end the element early."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return tag("script", Markup(text), type="application/json")


def shortened(name: str, most: int = 28) -> str:
    """For a label in a picture. The end is kept, as that is where like names differ."""
    return printable(name if len(name) <= most else f"{name[: most - 9]}…{name[-7:]}")


def asset(name: str) -> Markup:
    return Markup(files("truespin.report.html").joinpath("assets", name).read_text(encoding="utf-8"))

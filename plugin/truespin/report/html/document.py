"""The whole file: the verdict first, the sections in order, and the warnings and version last."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from truespin.bundled_files import installed_version
from truespin.report.html.charts import chart
from truespin.report.html.end_view import end_view
from truespin.report.html.markup import Markup, asset, join, tag, void
from truespin.report.html.words import Words, verdict, warning_list, words
from truespin.report.page import Animation, Block, Chart, EndView, Page, Section

# The browser itself holds the file to its promise of asking the network for nothing.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"


def document(page: Page) -> str:
    head = tag(
        "head",
        void("meta", charset="utf-8"),
        void("meta", name="viewport", content="width=device-width, initial-scale=1"),
        void("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        void("link", rel="icon", href="data:,"),
        tag("title", f"{page.title} · Truespin"),
        tag("style", *map(asset, ("words.css", "page.css", "figures.css", "animation.css", "end-view.css"))),
    )
    main = tag(
        "main",
        _header(page),
        *(_section(section) for section in page.sections if section.blocks),
        _warnings(page),
        tag("footer", f"Truespin {installed_version()}. This file is complete in itself, and works offline."),
    )
    body = tag("body", main, *(tag("script", script) for script in _scripts(page)), class_="truespin")
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"


def _header(page: Page) -> Markup:
    count = len(page.warnings)
    notice = tag("a", f"Read the {count} warnings" if count > 1 else "Read the warning", href="#warnings")
    return tag(
        "header",
        tag("p", "Truespin", class_="brand"),
        tag("h1", page.title),
        verdict(_without_title(page)),
        tag("p", notice, " at the end before using this result.", class_="notice") if count else "",
    )


def _without_title(page: Page) -> Page:
    """A verdict starts with the machine's name for the terminal's sake. Here the heading has just said it."""
    if not page.verdict or not page.verdict[0].text.startswith(f"{page.title}: "):
        return page
    rest = page.verdict[0].text.removeprefix(f"{page.title}: ")
    first = replace(page.verdict[0], text=rest[:1].upper() + rest[1:])
    return replace(page, verdict=[first, *page.verdict[1:]])


def _warnings(page: Page) -> Markup:
    content = tag("h2", "Warnings"), warning_list(page.warnings)
    return tag("section", *content, id="warnings", class_="worded") if page.warnings else join()


def _section(section: Section) -> Markup:
    """Figures that follow each other share a row, where they fit."""
    runs = [
        tag("div", *map(_block, blocks), class_="words" if worded else "figures")
        for worded, blocks in groupby(section.blocks, lambda block: isinstance(block, Words))
    ]
    worded = all(isinstance(block, Words) for block in section.blocks)
    return tag("section", tag("h2", section.title), *runs, class_="worded" if worded else None)


def _block(block: Block) -> Markup:
    if isinstance(block, Words):
        return words(block)
    if isinstance(block, Chart):
        return chart(block)
    if isinstance(block, EndView):
        return end_view(block)
    from truespin.report.html.animation import animation

    return animation(block)


def _scripts(page: Page) -> Iterator[Markup]:
    kinds = {type(block) for section in page.sections for block in section.blocks}
    if Animation in kinds:
        yield from map(asset, ("space.js", "surface.js", "painter.js", "picture.js", "player.js"))
    if Chart in kinds:
        from plotly.offline import get_plotlyjs

        yield Markup(get_plotlyjs())
        yield asset("charts.js")

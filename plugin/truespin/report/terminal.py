"""A page as terminal text."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text as Styled

from truespin.report.page import Block, Facts, Page, Table, Text, printable

_STYLES = {"plain": "", "good": "green", "bad": "red", "quiet": "dim"}


def render(page: Page) -> RenderableType:
    lines: list[RenderableType] = [_styled(text.text, f"bold {_STYLES[text.tone]}") for text in page.verdict]
    for section in page.sections:
        blocks = [] if section.detail else [shown for block in section.blocks for shown in _block(block)]
        if blocks:
            lines += ["", _styled(section.title, "bold"), Padding(Group(*blocks), (0, 0, 0, 2), expand=False)]
    return Group(*lines)


def _styled(text: str, style: str = "") -> Styled:
    return Styled(printable(text).replace("\n", "\\n"), style.strip())


def _block(block: Block) -> Iterator[RenderableType]:
    if isinstance(block, Text):
        yield _styled(block.text, _STYLES[block.tone])
    elif isinstance(block, Facts):
        grid = Grid.grid(padding=(0, 2))
        grid.add_column(style="dim", overflow="fold")
        grid.add_column(overflow="fold")
        for row in block.rows:
            grid.add_row(*map(_styled, row))
        yield grid
    elif isinstance(block, Table):
        grid = Grid(box=None, pad_edge=False, header_style="dim")
        for index, title in enumerate(block.header):
            # Folded, as the default would cut a figure short with an ellipsis.
            grid.add_column(
                _styled(title), justify="left" if index < block.labels else "right", overflow="fold"
            )
        for cells in block.rows:
            grid.add_row(*map(_styled, cells))
        yield grid

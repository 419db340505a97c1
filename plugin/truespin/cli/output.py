"""A result, delivered as the output flags ask."""

from collections.abc import Iterable
from pathlib import Path

from truespin.cli.console import print_json, print_page, warn
from truespin.cli.options import OutputFlags
from truespin.report.page import Page
from truespin.report.records.base import Record


def deliver(output: OutputFlags, record: Record, page: Page, inputs: Iterable[Path] = ()) -> None:
    """`inputs` are the files that the result was read from, which a report never replaces."""
    if output.json:
        print_json(record.to_dict())
    else:
        print_page(page)
    warn(record.warnings)

"""The commands, and the one place where an error becomes a message and an exit status."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated

import typer

from truespin.cli import check, demo, field, freecad, runup, scenes, study, sweep, tolerance, vary, view
from truespin.cli.console import report_error, showing_progress
from truespin.errors import TruespinError

BAD_INPUT = 2

app = typer.Typer(
    name="truespin",
    help="Balance rotors and engines from their CAD files, and verify the correction in PyBullet.",
    epilog="Exit status: 0 done; 1 outside tolerance, or not verified; 2 bad input.",
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for module in (study, check, tolerance, vary, sweep, runup, field, view, demo, scenes, freecad):
    app.add_typer(module.commands)
    for command in module.commands.registered_commands:
        # The list of commands would otherwise cut each summary short.
        command.short_help = (command.callback.__doc__ or "").partition("\n")[0]


@app.callback(invoke_without_command=True)
def _top(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    if version:
        from truespin.bundled_files import installed_version

        typer.echo(f"truespin {installed_version()}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        typer.echo(context.get_help())


def run(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page lacks some of our symbols
    try:
        with showing_progress():
            return int(app(list(arguments), prog_name="truespin", standalone_mode=False) or 0)
    except TruespinError as error:
        failure = error
    except typer.Abort:
        return 130
    except typer.TyperException as error:
        usage = getattr(error, "format_message", error.__str__)()
        failure = TruespinError(f"{usage} See --help.")
    except MemoryError:
        failure = TruespinError("There is not enough memory for this model. Export it with fewer triangles.")
    except Exception as error:
        if os.environ.get("TRUESPIN_DEBUG"):
            raise
        failure = TruespinError(
            f"Truespin itself failed ({type(error).__name__}: {error}). Set TRUESPIN_DEBUG=1 to see where."
        )
    with suppress(BrokenPipeError):
        report_error(failure, as_json="--json" in arguments)
    return BAD_INPUT

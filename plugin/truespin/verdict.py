"""Checks and diagnostics to one status."""

from collections.abc import Iterable
from typing import get_args

from truespin.diagnostics import Diagnostic, Phrase, Status
from truespin.frozen import frozen

GREEN: tuple[Status, ...] = ("balanced", "corrected")


@frozen
class Check:
    """Two calculations compared, or a result with its limit. `failure` says what it means if it does not pass.

    `passed` is None where it was skipped, and `failure` then says why. A check of the `simulation` counts
    toward `verified`.
    """

    code: str
    name: str
    passed: bool | None
    failure: Phrase
    status: Status = "failed"
    simulation: bool = True


@frozen
class Verdict:
    """`reasons` are the codes of whatever keeps the status from being better, the worst first."""

    status: Status
    reasons: tuple[str, ...] = ()


def objections(checks: Iterable[Check], diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """All that bears on the verdict, the worst first."""
    failed = (
        Diagnostic(each.code, each.failure, status=each.status) for each in checks if each.passed is False
    )
    found = [each for each in (*diagnostics, *failed) if each.status]
    return sorted(found, key=lambda each: -get_args(Status).index(each.status))


def decide(finding: Status, checks: Iterable[Check], diagnostics: Iterable[Diagnostic]) -> Verdict:
    """`finding` is the status if nothing objects to it."""
    found = objections(checks, diagnostics)
    worst = found[0].status if found else None
    return Verdict(worst or finding, tuple(dict.fromkeys(each.code for each in found)))

"""Exact mass properties for a file's bodies, once it is known which of them move."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from weakref import WeakKeyDictionary

from truespin import cache
from truespin.geometry.brep import isolation
from truespin.geometry.brep.exact import Archive, Stored, Unweighed
from truespin.geometry.packing import packed, unpacked
from truespin.geometry.repair.bodies import Repaired, Repairs
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Body

_WEIGHER = "truespin.geometry.brep.archiving:packed_weights"
_weights = WeakKeyDictionary[Archive, dict[int, MassProperties]]()


def weighed(model: Repaired, path: Path) -> Repaired:
    """With each estimate replaced."""
    made = list(zip(model.bodies, model.repairs, strict=True))
    if stored := [body.exact for body in model.bodies if isinstance(body.exact, Stored)]:
        weights = _weights_of(stored[0].archive, [each.unweighed for each in stored if each.unweighed], path)
        made = [_with_weight(body, done, weights) for body, done in made]
    return replace(model, bodies=tuple(body for body, _ in made), repairs=tuple(done for _, done in made))


def _with_weight(body: Body, done: Repairs, weights: dict[int, MassProperties]) -> tuple[Body, Repairs]:
    if not (isinstance(body.exact, Stored) and (instance := body.exact.unweighed)):
        return body, done
    exact = weights[instance.first]
    return (
        replace(body, properties=exact.placed(instance.placement), exact=replace(body.exact, unweighed=None)),
        replace(done, diagnostics=(*done.diagnostics, *instance.estimate.faults(exact))),
    )


def _weights_of(archive: Archive, wanted: Sequence[Unweighed], path: Path) -> dict[int, MassProperties]:
    """Each part's, in its own frame, by the number of its first instance."""
    key = cache.key("weights", archive.digest)
    if archive not in _weights:
        _weights[archive] = dict(unpacked(kept, [MassProperties]) if (kept := cache.fetch(key)) else ())
    known = _weights[archive]
    if missing := {each.first: each.estimate.properties for each in wanted if each.first not in known}:
        known.update(unpacked(isolation.isolated(_WEIGHER, path, (archive, missing)), [MassProperties]))
        cache.keep(key, packed(tuple(known.items())))
    return known

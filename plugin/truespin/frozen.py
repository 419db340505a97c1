"""Frozen dataclasses that are quick to define.

`dataclass` compiles six methods for each class, and a run defines over two hundred: a quarter of its time.
These share their methods. `fields`, `replace` and `asdict` work on them as usual.
"""

from collections.abc import Callable, Sequence
from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields
from functools import partial
from typing import Any, TypeVar, dataclass_transform, overload

T = TypeVar("T")


@overload
def frozen(cls: type[T], /) -> type[T]: ...
@overload
def frozen(*, eq: bool = True, kw_only: bool = False) -> Callable[[type[T]], type[T]]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: Any = None, /, *, eq: bool = True, kw_only: bool = False) -> Any:
    """As `dataclass(frozen=True)`, without `__post_init__`."""
    if cls is None:
        return partial(frozen, eq=eq, kw_only=kw_only)
    cls.__doc__ = cls.__doc__ or cls.__name__  # or one is made from the signature, slowly
    own = fields(dataclass(cls, init=False, repr=False, eq=False, kw_only=kw_only))
    methods = {"__init__": _init(own), "__repr__": _repr, "__setattr__": _refuse, "__delattr__": _refuse}
    if eq:
        methods |= _equality([each.name for each in own if each.compare])
    for name, method in methods.items():
        if vars(cls).get(name) is None:
            setattr(cls, name, method)
    return cls


def _init(own: Sequence[Field[Any]]) -> Callable[..., None]:
    positional = [each.name for each in own if not each.kw_only]
    defaults = {each.name: each.default for each in own}
    needed: dict[str, Any] = {each.name: each.default_factory for each in own if each.default is MISSING}

    def __init__(self: Any, /, *values: Any, **named: Any) -> None:
        state = self.__dict__
        state.update(defaults)
        state.update(zip(positional, values, strict=False))
        if len(values) > len(positional):
            raise TypeError(f"{type(self).__name__} takes {len(positional)} positional arguments at most")
        if named:
            if not named.keys() <= defaults.keys() or not named.keys().isdisjoint(positional[: len(values)]):
                raise TypeError(f"{type(self).__name__} got an unknown or repeated argument in {list(named)}")
            state.update(named)
        for name, factory in needed.items():
            if state[name] is MISSING:
                if factory is MISSING:
                    raise TypeError(f"{type(self).__name__} needs the argument {name!r}")
                state[name] = factory()

    return __init__


def _equality(names: Sequence[str]) -> dict[str, Any]:
    def key(self: Any) -> tuple[Any, ...]:
        return tuple(map(self.__dict__.__getitem__, names))

    def __eq__(self: Any, other: Any) -> Any:
        return key(self) == key(other) if type(other) is type(self) else NotImplemented

    return {"__eq__": __eq__, "__hash__": lambda self: hash(key(self))}


def _repr(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _refuse(self: Any, name: str, *value: Any) -> None:
    raise FrozenInstanceError(f"cannot change {name!r}")

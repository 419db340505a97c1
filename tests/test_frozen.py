"""`frozen` against the standard library's frozen dataclass."""

import copy
import pickle
from dataclasses import FrozenInstanceError, asdict, dataclass, field, replace
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from truespin.frozen import frozen


def classes(decorator):
    @decorator
    class Base:
        a: int
        b: int = 2
        c: tuple = field(default_factory=tuple)
        quiet: int = field(default=0, compare=False, repr=False)

    @decorator(kw_only=True)
    class Derived(Base):
        d: int = 4

    @decorator(eq=False)
    class Unique:
        a: int
        b: int = 2

    return Base, Derived, Unique


OURS, STANDARD = classes(frozen), classes(partial(dataclass, frozen=True))
CALLS = st.tuples(
    st.lists(st.integers(0, 1), max_size=5),
    st.dictionaries(st.sampled_from(["a", "b", "c", "d", "quiet", "self"]), st.integers(0, 1), max_size=2),
)


@frozen
class Listed:
    items: list = field(default_factory=list)


def outcome(kind, calls):
    try:
        one, two = (kind(*values, **named) for values, named in calls)
    except TypeError:
        return None
    return (
        repr(one),
        list(vars(one).items()),
        asdict(replace(two, b=7)),
        one == two,
        len({one, two}),
        one == 1,
    )


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.integers(0, 2), CALLS, CALLS)
def test_it_takes_and_refuses_the_same_arguments_and_compares_alike(which, first, second):
    for calls in ([first, second], [first, first]):
        assert outcome(OURS[which], calls) == outcome(STANDARD[which], calls)


def test_a_subclass_is_not_equal_to_its_base():
    assert OURS[0](1) != OURS[1](1)


def test_nothing_can_be_changed():
    value = OURS[0](1)
    for change in (
        partial(setattr, value, "a", 2),
        partial(setattr, value, "z", 2),
        partial(delattr, value, "a"),
    ):
        with pytest.raises(FrozenInstanceError):
            change()
    assert value.a == 1


def test_each_has_its_own_default_and_copies_are_equal():
    assert Listed().items is not Listed().items
    assert pickle.loads(pickle.dumps(Listed([1]))) == copy.deepcopy(Listed([1])) == Listed([1])

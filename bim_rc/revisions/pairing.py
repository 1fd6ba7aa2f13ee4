"""Pairs the things of two revisions, one to one."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeVar

_New = TypeVar("_New", bound=Hashable)
_Old = TypeVar("_Old", bound=Hashable)


def pair_off(candidates: Iterable[tuple[Any, _New, _Old]]) -> dict[_New, _Old]:
    """Takes (cost, new, old) cheapest first, using each new and each old at most once."""
    pairs: dict[_New, _Old] = {}
    taken: set[_Old] = set()
    for _, new, old in sorted(candidates, key=lambda candidate: candidate[0]):
        if new not in pairs and old not in taken:
            pairs[new] = old
            taken.add(old)
    return pairs

"""The tool's own things, for the entries of a problem. Entries are variables, and then rows."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._binding.arrays import Array
from ..._model.errors import InputError

ABSENT = -1  # in a block's entries, a place that the tool has masked out


def _plain(values: Array) -> Any:
    return values.item() if values.ndim == 0 else values


def _subscript(index: tuple[int, ...]) -> str:
    return f"[{', '.join(map(str, index))}]" if index else ""


class Block(NamedTuple):
    """One of the tool's variables or constraints, which may be an array."""

    thing: Any
    name: str
    entries: Any  # an index, or an array of them in the thing's own shape
    wrap: Callable[[Array], Any] = _plain  # makes the tool's kind of array from one of that shape
    subscript: Callable[[tuple[int, ...]], str] = _subscript


class Labels:
    """An entry that is in no block is the adapter's or the tool's own, and is never shown."""

    def __init__(self, blocks: Sequence[Block], size: int, model: Any = None) -> None:
        self.blocks, self.model = blocks, model  # some tools' things die with their model
        self._owner, self._position = np.full(size, ABSENT), np.zeros(size, np.intp)
        for number, block in enumerate(blocks):
            if isinstance(block.entries, int):
                self._owner[block.entries] = number
            else:
                present = np.flatnonzero(block.entries != ABSENT)
                entries = np.ravel(block.entries)[present]
                self._owner[entries], self._position[entries] = number, present
        self.is_shown = self._owner != ABSENT

    def identify(self, thing: Any) -> Hashable:
        """Tools give == a meaning of their own, so things are told apart by this."""
        return id(thing)

    def members(self, thing: Any) -> Mapping[Any, Any] | None:
        """By index, if the thing is one of the tool's groups of variables or constraints."""
        return None

    def matches(self, thing: Any) -> list[Block]:
        """A name may be that of a variable and of a constraint."""
        return self._by_key.get(thing if isinstance(thing, str) else self.identify(thing), [])

    @functools.cached_property
    def _by_key(self) -> dict[Hashable, list[Block]]:
        found: dict[Hashable, list[Block]] = {}
        for block in self.blocks:
            for key in {block.name, self.identify(block.thing)}:
                found.setdefault(key, []).append(block)
        return found

    def name(self, entry: int) -> str:
        if not self.is_shown[entry]:
            return f"auxiliary_{entry}"
        block = self.blocks[int(self._owner[entry])]
        index = np.unravel_index(self._position[entry], np.shape(block.entries) or 1)
        return block.name + block.subscript(tuple(map(int, index))[: np.ndim(block.entries)])

    def things(self, entries: Array) -> list[Any]:
        return [self.blocks[k].thing for k in dict.fromkeys(self._owner[entries].tolist())]

    def entries(self, things: Any) -> Array:
        """Those of a thing, a name, a group, or any collection of these. Each is listed once."""
        found = [np.ravel(block.entries) for block in self._blocks_in(things)]
        listed: Array = np.concatenate([np.zeros(0, np.intp), *found])
        listed = listed[np.sort(np.unique(listed, return_index=True)[1])]
        return np.extract(listed != ABSENT, listed)

    def _blocks_in(self, things: Any) -> Iterator[Block]:
        if blocks := self.matches(things):
            yield from blocks
        elif (members := self.members(things)) is not None:
            for member in members.values():  # a group may have members that the model never uses
                is_group = self.members(member) is not None
                yield from self._blocks_in(member) if is_group else self.matches(member)
        elif _is_collection(things):
            for thing in things:
                yield from self._blocks_in(thing)
        else:
            raise InputError(f"the model has no variable or constraint {describe(things)}")


def _is_collection(things: Any) -> bool:
    """Some of the tools' own objects can be iterated too. They have names, as only pandas's do."""
    is_one = isinstance(things, str) or (hasattr(things, "name") and not hasattr(things, "tolist"))
    return isinstance(things, Iterable) and not is_one


def printable(name: str) -> str:
    """A terminal would act on a control character."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in name)


def describe(thing: Any) -> str:
    name = getattr(thing, "name", thing)
    return repr(name if isinstance(name, str) else thing)


def scalar_blocks(things: Iterable[Any], names: Iterable[str], first: int = 0) -> list[Block]:
    """For things that are one entry each, in a run from `first`."""
    pairs = zip(things, names, strict=True)
    return [Block(thing, name, entry) for entry, (thing, name) in enumerate(pairs, first)]

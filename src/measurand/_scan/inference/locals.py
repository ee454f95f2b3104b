"""The value of each name in a body, and of each attribute of one, as "self.x"."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from measurand._scan.inference.values import OPAQUE, Value


class Locals(dict[str, Value]):
    """Remembers what each assignment replaced, so that a branch costs only what it changes."""

    def __init__(self) -> None:
        self.undo: list[tuple[str, Value | None]] = []
        self._attributes: dict[str, set[str]] = {}  # "x.y" for each "x"

    def __setitem__(self, name: str, value: Value) -> None:
        self.undo.append((name, self.get(name)))
        super().__setitem__(name, value)
        if "." in name and value != OPAQUE:
            self._attributes.setdefault(name.partition(".")[0], set()).add(name)

    def forget_attributes(self, name: str) -> None:
        """Makes the attributes of a name opaque, as it is bound to another object."""
        for stale in self._attributes.pop(name, ()):
            if stale in self:
                self[stale] = OPAQUE

    def roll_back(self, mark: int) -> dict[str, Value]:
        """Goes back to when `undo` had this length. Gives the last value of each name undone."""
        changes = {name: self[name] for name, _ in self.undo[mark:]}
        while len(self.undo) > mark:
            name, before = self.undo.pop()
            if before is None:
                del self[name]
            else:
                super().__setitem__(name, before)
        return changes

    @contextmanager
    def hiding(self, names: Collection[str]) -> Iterator[None]:
        """Undoes at its end what is assigned to these names: a lambda's or a comprehension's."""
        mark = len(self.undo)
        attributes = {name: self._attributes.get(name, set()) for name in names}
        yield
        for key, value in self.roll_back(mark).items():
            if key.partition(".")[0] not in names:
                self[key] = value
        self._attributes.update(attributes)

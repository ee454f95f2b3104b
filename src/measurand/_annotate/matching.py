"""Pairs the lines of a file with those of its annotated form, in linear time.

difflib's own search takes quadratic time when a long file changes every few lines.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import Match, SequenceMatcher


class LineMatcher(SequenceMatcher[bytes]):
    """difflib compares only the stretches between the lines that each text has just once."""

    def __init__(self, old: Sequence[bytes], new: Sequence[bytes]) -> None:
        super().__init__(None, old, new)
        self._old, self._new = old, new

    def get_matching_blocks(self) -> list[Match]:
        blocks: list[Match] = []
        for start, other, size in self._matches():
            last = blocks[-1] if blocks else None
            if last and (last.a + last.size, last.b + last.size) == (start, other):
                blocks[-1] = last._replace(size=last.size + size)
            elif size:
                blocks.append(Match(start, other, size))
        return [*blocks, Match(len(self._old), len(self._new), 0)]

    def _matches(self) -> Iterator[Match]:
        old_start = new_start = 0
        for old_end, new_end in (*self._anchors(), (len(self._old), len(self._new))):
            stretches = self._old[old_start:old_end], self._new[new_start:new_end]
            for match in SequenceMatcher(None, *stretches).get_matching_blocks():
                yield Match(old_start + match.a, new_start + match.b, match.size)
            if old_end < len(self._old):
                yield Match(old_end, new_end, 1)
            old_start, new_start = old_end + 1, new_end + 1

    def _anchors(self) -> Iterator[tuple[int, int]]:
        """Annotating moves hardly a line, so one that is out of order is simply passed over."""
        in_old, in_new = Counter(self._old), Counter(self._new)
        position_in_new = {line: position for position, line in enumerate(self._new)}
        latest = -1
        for position, line in enumerate(self._old):
            if in_old[line] == in_new[line] == 1 and position_in_new[line] > latest:
                latest = position_in_new[line]
                yield position, latest

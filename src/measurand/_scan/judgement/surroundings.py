"""What the conflicts of one body show together."""

import ast
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from measurand._rules.numbers.constants import Numbers
from measurand._scan.inference.findings import Conflict, Kind


class Surroundings:
    """With `is_indirect`, the conflicts show only with what callers or other methods say."""

    def __init__(self, conflicts: Sequence[Conflict], *, is_indirect: bool) -> None:
        self.conflicts = conflicts
        self.is_indirect = is_indirect

    @cached_property
    def powers_of_points(self) -> set[float | None]:
        return set(map(power_of_point, self.conflicts))

    @cached_property
    def scalings(self) -> Counter[tuple[ast.AST, Numbers | None]]:
        """How many values are scaled by the same numbers at each node."""
        return Counter((conflict.site.node, conflict.numbers) for conflict in self.conflicts)


def power_of_point(conflict: Conflict) -> float | None:
    """The exponent, if the conflict is on a power of a temperature: 4 for `celsius**4`."""
    is_of_point = conflict.site.kind is Kind.POWER and conflict.terms[0].unit.origin
    return conflict.right.number.value if is_of_point and conflict.right.number else None

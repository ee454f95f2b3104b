"""An attribute that is worked out when it is first read."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

_Value = TypeVar("_Value")


class cached_property(Generic[_Value]):
    """As that of `functools`, which takes a lock in Python 3.11, and gives each object a dict.

    That shows where objects are made for each function.
    """

    def __init__(self, method: Callable[[Any], _Value]) -> None:
        self._method = method
        self._name = method.__name__

    def __get__(self, instance: object, owner: type | None = None) -> _Value:
        value = self._method(instance)
        setattr(instance, self._name, value)
        return value

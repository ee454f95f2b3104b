"""What each name is given, and which of that it may still hold where it is used.

index     every assignment of a function or a module, by name and by statement
reaching  which of them reach a use
locals    the questions that the rest of the plugin asks of those two
"""

from measurand._plugin.model.assignments.index import STORING

__all__ = ["STORING"]

"""For an editor: annotates one function at a time, in its own file, and with no check."""

from pathlib import Path

from measurand._annotate.planning import callers
from measurand._annotate.planning.proposals import Proposals
from measurand._annotate.safety import Safety
from measurand._annotate.writing.drafts import Drafts
from measurand._scan.definitions import Function
from measurand._scan.inference.analysis import Analysis


class FunctionAnnotator:
    """`root` is the project's."""

    def __init__(self, analysis: Analysis, root: Path) -> None:
        self._proposals = Proposals(analysis, callers.mentions(analysis.program))
        self._drafts = Drafts(analysis.program, analysis.catalogue, None)
        self._safety = Safety(analysis.program, root)

    def annotated(self, function: Function) -> str | None:
        """The text of its module. None if there is nothing to add."""
        proposed = self._proposals.of_function(function)
        planned = {site: hint for site, hint in proposed if self._safety.is_writable(site, hint)}
        draft = self._drafts.of(planned).get(function.module.path)
        return draft.text if draft else None

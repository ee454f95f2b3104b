"""A comment after a value: `span = read()  # [m]`."""

from measurand._scan.evidence import prose
from measurand._scan.evidence.statement import Source, Statement
from measurand._scan.evidence.subject import Context, Subject

COMMENT = Source("a comment says that {subject} is in {unit}")


def of_value(subject: Subject, context: Context) -> Statement | None:
    node = subject.node
    comment = subject.module.source.comment_after(node) if node else ""
    if not node or not comment:
        return None
    claim = prose.unit_in_comment(comment, context.spellings)
    return subject.stating(claim, COMMENT, node.end_lineno or node.lineno)

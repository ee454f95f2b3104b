"""The result of a run: its reports, and how much it really checked."""

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

from measurand._reports.report import Report, Severity

CLEAN, FAULTY, FAILED = 0, 1, 2  # exit codes, as in mypy


class Gap(Enum):
    """Something that was not checked, and why."""

    UNREADABLE = ("file", "{} that cannot be read")
    CLOSED_FOLDER = ("folder", "{} that cannot be read")
    CELL = ("cell", "{} that cannot be parsed")
    EXCLUDED = ("path", "{} excluded")
    IGNORED = ("path", "{} that git ignores")
    NOTEBOOK = ("notebook", "{} not named")
    OTHER_LANGUAGE = ("notebook", "{} not in Python")
    STUBBED = ("module", "{} behind a stub")
    SILENCED = ("module", "{} whose errors mypy ignores")
    PARTLY_SILENCED = ("module", "what mypy's settings turn off in {}")
    RUNTIME_UNITS = ("file", "{} using pint or its like")
    TOO_DEEP = ("function", "{} at the end of too long a chain of calls")

    def __init__(self, noun: str, phrase: str) -> None:
        self.noun = noun
        self.phrase = phrase  # in which {} is the count with its noun


class Hidden(Enum):
    """Why reports were not shown, with {} for their count."""

    BASELINE = "{} in the baseline"
    NOT_UNITS = "{} not about units"


@dataclass
class Outcome:
    reports: list[Report] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)  # those whose every report is here
    functions: int = 0
    checked_functions: int = 0
    has_units: bool = False
    is_stopped: bool = False
    gaps: Counter[Gap] = field(default_factory=Counter)
    failed_imports: set[str] = field(default_factory=set)
    hidden: Counter[Hidden] = field(default_factory=Counter)
    stale_entries: int = 0  # of the baseline
    written: set[Path] = field(default_factory=set)  # baselines

    def add(self, other: "Outcome") -> None:
        self.reports += other.reports
        self.files += other.files
        self.functions += other.functions
        self.checked_functions += other.checked_functions
        self.has_units |= other.has_units
        self.is_stopped |= other.is_stopped
        self.gaps += other.gaps
        self.failed_imports |= other.failed_imports
        self.hidden += other.hidden
        self.stale_entries += other.stale_entries
        self.written |= other.written

    def having(self, severity: Severity) -> list[Report]:
        return [report for report in self.reports if report.severity is severity]

    @property
    def exit_code(self) -> int:
        if self.is_stopped or any(report.is_fatal for report in self.reports):
            return FAILED
        return FAULTY if self.having(Severity.ERROR) else CLEAN

    @property
    def is_whole(self) -> bool:
        """Whether units were checked, and nothing was left out or hidden."""
        is_partial = self.gaps or self.failed_imports or self.is_stopped
        has_hidden = self.hidden or self.stale_entries
        return self.has_units and bool(self.files) and not (is_partial or has_hidden)

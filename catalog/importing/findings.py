"""What a check of a list has to say: problems, which stop the import, and remarks, which do not."""

import re
from dataclasses import dataclass, field

MAX_PROBLEMS = 10_000
MAX_REMARKS = 200
LINES_PER_REMARK = 5
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


def excerpt(text: str, most: int = 80) -> str:
    """Text from a file, made safe to store and to print on one line."""
    text = text if len(text) <= most else text[: most - 1] + "…"
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text.replace("\n", " "))


@dataclass(frozen=True)
class Problem:
    """`option` names the setting that would settle it, where one would."""

    message: str
    line: int | None = None
    column: str = ""
    value: str = ""
    option: str = ""

    def __str__(self) -> str:
        place = [
            f"line {self.line}" if self.line else "",
            f"column “{self.column}”" if self.column else "",
            f"value “{self.value}”" if self.value else "",
        ]
        return ": ".join(filter(None, [", ".join(filter(None, place)), self.message]))


class FileRefused(Exception):
    """No row of the file can be read."""

    def __init__(self, message: str, line: int | None = None, option: str = "") -> None:
        super().__init__(message)
        self.problem = Problem(message, line, option=option)


@dataclass
class Remark:
    """A default that was applied, or something to look at, with the first lines it concerns."""

    code: str
    message: str
    rows: int = 0
    lines: list[int] = field(default_factory=list)


class Findings:
    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.problem_count = 0
        self.remarks: dict[str, Remark] = {}

    def problem(
        self, message: str, line: int | None, column: str = "", value: str = "", option: str = ""
    ) -> None:
        self.add(Problem(excerpt(message, 400), line, column, excerpt(value), option))

    def add(self, problem: Problem) -> None:
        self.problem_count += 1
        if len(self.problems) < MAX_PROBLEMS:
            self.problems.append(problem)

    def remark(self, code: str, message: str, line: int | None = None) -> None:
        if message not in self.remarks and len(self.remarks) >= MAX_REMARKS:
            code, message = "more", "There are further remarks, too many to list."
        remark = self.remarks.get(message) or self.remarks.setdefault(
            message, Remark(code, message)
        )
        if line is not None:
            remark.rows += 1
            if len(remark.lines) < LINES_PER_REMARK:
                remark.lines.append(line)

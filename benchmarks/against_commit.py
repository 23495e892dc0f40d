"""What each selection costs now, as a multiple of what it cost at an earlier commit.

    python -m benchmarks.against_commit [EARLIER [LATER]]

By default it sets the working tree against release 0.1.0. Both run as real servers, and each duty
goes to one and then the other, so that both meet the same machine.
"""

import argparse
import contextlib
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.measuring import Report
from benchmarks.selection_speed import Client, Request, paes, stock
from gearsite.tests.processes import PROJECT_DIR, Server, site_environment

RELEASE = "10e3da4"
# Two servers of one commit differ by about 2%.
NO_LOSS = 1.05
CASES = (
    ("PAES", "selections/paes/", paes, 200),
    ("one stage", "selections/stock/", stock(1), 200),
    ("two stages", "selections/stock/", stock(2), 60),
    ("three stages", "selections/stock/", stock(3), 40),
)


@contextlib.contextmanager
def serving(commit: str | None) -> Iterator[Server]:
    """A server of that commit's code, or with None, of the working tree's."""
    with tempfile.TemporaryDirectory() as code, tempfile.TemporaryDirectory() as data:
        tree = Path(code) if commit else PROJECT_DIR
        if commit:
            archive = subprocess.check_output(["git", "archive", commit], cwd=PROJECT_DIR)
            subprocess.run(["tar", "-x", "-C", code], input=archive, check=True)
        command = (sys.executable, str(tree / "manage.py"))
        # Code that has no queue has no flag to leave it off.
        has_flag = "--no-queue" in (tree / "gearsite/management/commands/serve.py").read_text()
        environment = site_environment(data)
        with Server(environment, command=command, cwd=tree, queue=not has_flag) as server:
            yield server


def ratio(
    servers: tuple[Server, Server], route: str, make: Callable[[random.Random], Request], count: int
) -> float:
    """The median, over the duties, of the later server's time against the earlier one's."""
    rng, clients = random.Random(306), [Client(each) for each in servers]
    duties = [make(rng) for _ in range(count)]
    times = [[client.seconds_for(route, duty) for client in clients] for duty in duties]
    earlier_ms, later_ms = (1000 * statistics.median(each) for each in zip(*times, strict=True))
    print(f"       {earlier_ms:.0f} ms, then {later_ms:.0f} ms")
    return statistics.median(later / earlier for earlier, later in times)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", nargs="?", default=RELEASE)
    parser.add_argument("later", nargs="?")
    commits = parser.parse_args()
    report = Report(f"{commits.later or 'The working tree'} against {commits.earlier}")
    with serving(commits.earlier) as earlier, serving(commits.later) as later:
        for name, route, make, count in CASES:
            report.at_most(name, ratio((earlier, later), route, make, count), NO_LOSS)
    return report.exit_code


if __name__ == "__main__":
    sys.exit(main())

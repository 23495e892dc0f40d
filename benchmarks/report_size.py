"""The largest report must cost only a few times the usual one, and reports must not pile up.

python -m benchmarks.report_size
"""

import json
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import Report
from gearsite.tests.processes import manage, site_environment

# Every name differs, so that nothing can be answered from the typesetter's cache.
TIMED_REPORTS = """
import itertools, json, os
from benchmarks.measuring import median_seconds, peak_memory_mb
from selection.designs import texts
from selection.designs.document import Document
from selection.designs.report import report_pdf
from selection.designs.taking import take

def measured(calculation, inputs, notes, repeats):
    snapshot, names = take(calculation, inputs, None, with_prices=True).snapshot, itertools.count()
    def make():
        name = str(next(names))
        return report_pdf(Document(name, notes.replace("0", name[-1]), snapshot))
    return len(make()), median_seconds(make, repeats), peak_memory_mb(os.getpid())

duty = dict(power_w=200, driver_rpm=1450, hours_per_day=8)
line = "W0" * (texts.LONGEST_NOTES // texts.MOST_LINES // 2 - 1)
largest = "stock", duty | dict(driven_rpm=30, stages=3), "\\n".join([line] * texts.MOST_LINES)
usual = measured("paes", duty | dict(driven_rpm=725), "", 15)
print(json.dumps([usual, measured(*largest, 15), measured(*largest, 30)]))
"""


def main() -> int:
    report = Report("Reports")
    with tempfile.TemporaryDirectory() as folder:
        environment = site_environment(Path(folder))
        manage(environment, "migrate")
        manage(environment, "load_fixtures")
        output = manage(environment, "shell", "-v0", "-c", TIMED_REPORTS)
    usual, largest, later = json.loads(output.stdout)
    for name, (size, seconds, memory) in (("One pair", usual), ("The largest", largest)):
        print(f"{name}: {size / 1000:,.0f} kB in {seconds:.2f} s, with a peak of {memory:.0f} MB")
    report.at_most("time of the largest over one pair's", largest[1] / usual[1], 6)
    report.at_most("memory after 30 more of the largest", later[2] / largest[2], 1.2)
    return report.exit_code


if __name__ == "__main__":
    sys.exit(main())

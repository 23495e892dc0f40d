"""The largest report must cost only a few times the usual one, and leave no memory in the server.

python -m benchmarks.report_size
"""

import json
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import Report
from gearsite.tests.processes import manage, site_environment

TIMED_REPORTS = """
import json, os, resource
from benchmarks.measuring import median_seconds, peak_memory_mb
from selection.designs import texts
from selection.designs.document import Document
from selection.designs.report import report_pdf
from selection.designs.taking import take

def measured(calculation, inputs, notes):
    document = Document("Name", notes, take(calculation, inputs, None, with_prices=True).snapshot)
    before = peak_memory_mb(os.getpid())
    seconds = median_seconds(lambda: report_pdf(document), 9)
    typesetter = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    return len(report_pdf(document)), seconds, typesetter, peak_memory_mb(os.getpid()) / before

duty = dict(power_w=200, driver_rpm=1450, hours_per_day=8)
notes = "\\n".join(["W" * (texts.LONGEST_NOTES // texts.MOST_LINES - 1)] * texts.MOST_LINES)
usual = measured("paes", duty | dict(driven_rpm=725), "")
print(json.dumps([usual, measured("stock", duty | dict(driven_rpm=30, stages=3), notes)]))
"""


def main() -> int:
    report = Report("Reports")
    with tempfile.TemporaryDirectory() as folder:
        environment = site_environment(Path(folder))
        manage(environment, "migrate")
        manage(environment, "load_fixtures")
        output = manage(environment, "shell", "-v0", "-c", TIMED_REPORTS)
    usual, largest = json.loads(output.stdout)
    for name, (size, seconds, memory, _) in (("One pair", usual), ("The largest", largest)):
        print(f"{name}: {size / 1000:,.0f} kB in {seconds:.2f} s, typeset in {memory:.0f} MB")
    report.at_most("time of the largest over one pair's", largest[1] / usual[1], 6)
    report.at_most("the server's memory, after over before", max(usual[3], largest[3]), 1.2)
    return report.exit_code


if __name__ == "__main__":
    sys.exit(main())

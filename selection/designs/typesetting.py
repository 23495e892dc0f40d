"""Typesetting, in a process of its own: JSON on its input, a PDF on its output.

typst keeps what it has laid out, which costs a server hundreds of megabytes, and it cannot be
interrupted. A process that ends gives the memory back, and can be stopped.
"""

import subprocess
import sys
from pathlib import Path

LONGEST_SECONDS = 20


def typeset(template: Path, data: bytes) -> bytes:
    """Raises `subprocess.TimeoutExpired` if it takes too long."""
    # -P keeps this folder's modules from hiding any of the same name.
    command = [sys.executable, "-P", __file__, str(template)]
    done = subprocess.run(
        command, input=data, stdout=subprocess.PIPE, timeout=LONGEST_SECONDS, check=True
    )
    return done.stdout


if __name__ == "__main__":
    import typst

    inputs = {"data": sys.stdin.buffer.read().decode()}
    pdf = typst.compile(sys.argv[1], sys_inputs=inputs)
    assert isinstance(pdf, bytes)
    sys.stdout.buffer.write(pdf)

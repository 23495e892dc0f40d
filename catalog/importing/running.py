"""Running a step of an import: one at a time on each, with its progress published."""

import contextlib
import logging
import threading
from collections.abc import Callable

from django.db import OperationalError, connections

from catalog.importing.progress import Progress, claim, published
from catalog.importing.steps import StepRefused
from catalog.models import Import

Step = Callable[[Import, Progress], None]

# A list this small is done before a progress page could load.
QUICK_BYTES = 50_000
BUSY = "This import is being worked on. Wait for that to finish."
logger = logging.getLogger(__name__)


def run(record: Import, step: Step) -> None:
    """Run a step to its end. Raises `StepRefused`."""
    if not claim(record.pk):
        raise StepRefused(BUSY)
    _run_claimed(record, step)


def start(record: Import, step: Step) -> None:
    """Run a step, in the background if it may be long. A refusal is left on the record."""
    if not claim(record.pk):
        return
    if record.file_size <= QUICK_BYTES:
        with contextlib.suppress(StepRefused):
            _run_claimed(record, step)
    else:
        # A daemon: if the server stops, the transaction rolls back and the list stays pending.
        threading.Thread(target=_run_alone, args=(record, step), daemon=True).start()


def _run_claimed(record: Import, step: Step) -> None:
    stored = Import.objects.filter(pk=record.pk)
    with published(record.pk) as progress:
        try:
            record.failure = ""
            step(record, progress)
            stored.exclude(failure="").update(failure="")
        except StepRefused as refusal:
            stored.update(failure=str(refusal))
            raise
        except Exception as error:
            message = "Something went wrong, and nothing was changed. Try again."
            with contextlib.suppress(OperationalError):
                stored.update(failure=message)
            if isinstance(error, OperationalError):
                logger.exception("The database failed during import %s", record.pk)
                raise StepRefused(message) from error
            raise


def _run_alone(record: Import, step: Step) -> None:
    try:
        with contextlib.suppress(StepRefused):
            _run_claimed(record, step)
    except Exception:
        logger.exception("Import %s failed", record.pk)
    finally:
        connections.close_all()

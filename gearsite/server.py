"""The production web server: gunicorn, or waitress on Windows, which cannot fork."""

import sys
from typing import Any

from django.core.wsgi import get_wsgi_application

THREADS_PER_WORKER = 4


def run_server(address: str, workers: int) -> None:
    application = get_wsgi_application()
    if sys.platform == "win32":
        import waitress

        waitress.serve(application, listen=address, threads=workers * THREADS_PER_WORKER)
        return

    from gunicorn.app.base import BaseApplication

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            self.cfg.set("bind", address)
            self.cfg.set("workers", workers)
            # Threads keep a worker's heartbeat going through a long import or export.
            self.cfg.set("worker_class", "gthread")
            self.cfg.set("threads", THREADS_PER_WORKER)
            self.cfg.set("limit_request_line", 8190)
            self.cfg.set("loglevel", "warning")
            self.cfg.set("graceful_timeout", 10)
            self.cfg.set("control_socket_disable", True)

        def load(self) -> Any:
            return application

    Server().run()

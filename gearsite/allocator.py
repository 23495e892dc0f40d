"""Sets glibc's allocator for sweeps over large arrays. The settings are those of mallopt(3)."""

import ctypes
import os
import platform

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_MB = 2**20
_SETTINGS = {
    # By default a worksheet's memory goes back to the system at once, and the next sweep waits to
    # fetch it again page by page.
    _M_TRIM_THRESHOLD: 64 * _MB,
    _M_MMAP_THRESHOLD: 4 * _MB,
    # Or each thread would keep that much of its own. They take turns in the interpreter anyway.
    _M_ARENA_MAX: 1,
}


def keep_freed_memory() -> bool:
    """Call it before any thread starts. False on another C library, or if the operator tunes it."""
    is_tuned = any(name.startswith(("MALLOC_", "GLIBC_TUNABLES")) for name in os.environ)
    if is_tuned or platform.libc_ver()[0] != "glibc":
        return False
    mallopt = ctypes.CDLL(None).mallopt
    return all(mallopt(setting, value) for setting, value in _SETTINGS.items())

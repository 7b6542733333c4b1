"""The memory of a process and its children together, which share pages."""

import re
import threading
from pathlib import Path

POLL_SECONDS = 0.02


class MemoryWatch(threading.Thread):
    """How far the machine's memory in use rises. So the machine must be quiet."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self._before = self._peak = _kilobytes_in_use()
        self._ended = threading.Event()
        self.start()

    def run(self) -> None:
        while not self._ended.wait(POLL_SECONDS):
            self._peak = max(self._peak, _kilobytes_in_use())

    def stop(self) -> int:
        """The rise, in kilobytes."""
        self._ended.set()
        self.join()
        return self._peak - self._before


def _kilobytes_in_use() -> int:
    sizes = re.findall(r"^(?:AnonPages|Shmem): +(\d+)", Path("/proc/meminfo").read_text(), re.M)
    return sum(map(int, sizes))

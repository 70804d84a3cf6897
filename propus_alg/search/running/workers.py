"""Where units of work run: on threads of this process, or on the workers of a dask cluster."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from ...support.errors import InputError, InputTypeError, MissingExtra
from ..spaces.tables import Array

POLL_SECONDS = 0.05
CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Workers:
    submit: Callable[..., Any]
    threads: Callable[[], int]
    unit_seconds: float  # long enough to hide the cost of handing a unit over
    stop: Array  # kernels on this machine leave their unit when this is set

    def map(self, work: Callable[..., Any], units: Iterable[Any], poll: Callable[[], None]) -> Iterator[Any]:
        """Yield ``(unit, work(unit, stop))`` in the order of the units, calling ``poll`` in between.

        Only a few units are under way at a time, so that their results do not pile up.
        """
        units = iter(units)
        running: deque[tuple[Any, Any]] = deque()
        try:
            while True:
                for unit in islice(units, max(0, 3 * self.threads() - len(running))):
                    running.append((unit, self.submit(work, unit, self.stop)))
                if not running:
                    return
                poll()
                try:
                    result = running[0][1].result(timeout=POLL_SECONDS)
                except TimeoutError:
                    continue
                yield running.popleft()[0], result
        finally:
            for _, future in running:
                future.cancel()


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_workers(threads: int) -> Iterator[Workers]:
    stop = np.zeros(1, np.int64)
    with ThreadPoolExecutor(threads, thread_name_prefix="propus") as executor:
        try:
            yield Workers(executor.submit, lambda: threads, 0.02, stop)
        finally:
            stop[0] = 1


@contextmanager
def cluster_workers(scheduler: Any) -> Iterator[Workers]:
    """Use a ``distributed.Client``, or connect to the scheduler at an address."""
    try:
        from distributed import Client
    except ImportError:
        raise MissingExtra.named("cluster", "distributed") from None
    with ExitStack() as stack:
        if isinstance(scheduler, Client):
            client = scheduler
        elif isinstance(scheduler, str):
            try:
                client = stack.enter_context(Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False))
            except (OSError, ValueError) as error:
                raise InputError(f"cannot reach a dask scheduler at {scheduler!r}: {error}") from None
        else:
            raise InputTypeError(f"scheduler must be an address or a distributed.Client, not {scheduler!r}")

        def submit(work: Callable[..., Any], *arguments: Any) -> Any:
            # One opaque callable, or dask would search the arguments for tasks of its own.
            return client.submit(_Call(work, arguments), pure=False)

        yield Workers(submit, _ClusterThreads(client), 2.0, np.zeros(1, np.int64))


@dataclass(frozen=True, eq=False, repr=False)
class _Call:
    work: Callable[..., Any]
    arguments: tuple[Any, ...]
    __name__ = "propus"

    def __call__(self) -> Any:
        return self.work(*self.arguments)


class _ClusterThreads:
    """The number of threads in a cluster, asked again now and then, since workers come and go."""

    def __init__(self, client: Any) -> None:
        self._client, self._threads, self._ask_at = client, 1, 0.0

    def __call__(self) -> int:
        if time.monotonic() >= self._ask_at:
            self._threads = max(1, sum(self._client.nthreads().values()))
            self._ask_at = time.monotonic() + 5
        return self._threads

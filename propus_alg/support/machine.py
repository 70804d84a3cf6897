"""How many cores and how much memory this process may use."""

import os
import sys
from pathlib import Path

_THREAD_BYTES = 80 << 20  # of address space: a stack, and an arena of the allocator
_LEAST_BYTES = 16 << 20


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def machine_memory() -> int:
    """What the machine has, or what a container, a batch job or ``ulimit`` allows."""
    import psutil

    return min([psutil.virtual_memory().total, *_control_group_limits(), *address_space_limits()])


def usable_memory(threads: int) -> int:
    """The most that a search may plan on, whatever it was promised."""
    import psutil

    rooms = [machine_memory()]
    if limits := address_space_limits():  # these also count libraries and stacks that are merely mapped
        rooms.append(min(limits) - psutil.Process().memory_info().vms - threads * _THREAD_BYTES)
    return max(min(rooms) * 7 // 8, _LEAST_BYTES)


def address_space_limits() -> list[int]:
    """Those of ``ulimit -v`` and ``ulimit -d`` that are set."""
    if sys.platform == "win32":
        return []
    import resource

    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return [limit for limit in limits if limit != resource.RLIM_INFINITY]


def _control_group_limits() -> list[int]:
    root, limits = Path("/sys/fs/cgroup"), []
    try:
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            group = Path(path.lstrip("/"))
            for level in (group, *group.parents):
                file = root / controllers / level / ("memory.limit_in_bytes" if controllers else "memory.max")
                if file.exists() and (text := file.read_text().strip()).isdigit():
                    limits.append(int(text))
    except OSError:
        pass  # not Linux
    return limits

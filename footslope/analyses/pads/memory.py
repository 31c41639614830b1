"""How much memory a further mesh may take."""

import math
from contextlib import suppress
from pathlib import Path

_GROUPS = Path("/sys/fs/cgroup")
_OWN_GROUPS = Path("/proc/self/cgroup")
# The files of a control group's limit and use, and the line of its memory.stat for what the kernel would give back.
_VERSIONS = {
    "": ("memory.max", "memory.current", "inactive_file"),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
}


def free_memory() -> float:
    """In bytes: the least that the machine has free, or that a container or a cluster's job leaves."""
    import psutil

    return min(psutil.virtual_memory().available, free_in_groups(_OWN_GROUPS, _GROUPS))


def free_in_groups(own_groups: Path, root: Path) -> float:
    """A group is also held by the limits of all the groups above it."""
    free = math.inf
    with suppress(OSError, ValueError):  # as anywhere but on Linux
        for line in own_groups.read_text(encoding="utf-8").splitlines():
            _, controller, path = line.split(":", 2)
            group = Path(path.lstrip("/"))
            for each in (group, *group.parents) if controller in _VERSIONS else ():
                free = min(free, _free_in(root / controller / each, *_VERSIONS[controller]))
    return free


def _free_in(group: Path, limit_file: str, use_file: str, idle_line: str) -> float:
    try:
        limit, use = (int((group / name).read_text(encoding="utf-8")) for name in (limit_file, use_file))
        statistics = dict(map(str.split, (group / "memory.stat").read_text(encoding="utf-8").splitlines()))
        return limit - use + int(statistics.get(idle_line, 0))
    except (OSError, ValueError):  # it has no such files, or its limit is "max"
        return math.inf

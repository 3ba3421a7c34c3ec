"""Runs the command with 2 GB of memory. An input past a limit must be refused, and one just inside must pass.

`python tests/promises/under_the_cap.py [past | inside [NAME ...]]`, on Linux. It is too slow for `make test`.
"""

import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
from promises.large_inputs import INSIDE, PAST

CAP = 2_000_000_000
SIDES = {"past": (PAST, 2), "inside": (INSIDE, 0)}


def prepared(side, name):
    return list(map(str, SIDES[side][0][name]()))


def holds(side, name):
    with tempfile.TemporaryDirectory() as place, chdir(place), Path("said").open("w+") as output:
        # In another process, as the command's peak of memory would start at ours.
        with multiprocessing.Pool(1) as pool:
            words = pool.apply(prepared, (side, name))
        process = subprocess.Popen(
            [sys.executable, "-m", "checker", *words],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
        )
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        said = Path("said").read_text(encoding="utf-8")
    is_right = process.returncode == SIDES[side][1] and "Traceback" not in said
    cost = f"{usage.ru_utime + usage.ru_stime:.1f} s of CPU, {usage.ru_maxrss * 1024 // 10**6:,} MB"
    print(
        f"{'' if is_right else 'WRONG: '}{name}: exit code {process.returncode}, {cost}\n    {said[:240]!r}", flush=True
    )
    return is_right


if __name__ == "__main__":
    sides, starts = sys.argv[1:2] or SIDES, tuple(sys.argv[2:]) or ""
    outcomes = [holds(side, name) for side in sides for name in SIDES[side][0] if name.startswith(starts)]
    sys.exit(not all(outcomes))

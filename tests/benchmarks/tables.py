"""The peak memory of `rh parse` on a table of a million rows, as a ratio to that on one of 100,000.

    python tests/benchmarks/tables.py [--every N] [--kind csv|jsonl|json]

Every Nth row has text. One row of each table is bad, and must be named while all others are parsed.
Above 50, N leaves the small table too few sentences to fill a few batches, and the ratio comes out high.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

SIZES = (100_000, 1_000_000)
GREATEST_RATIO = 1.1
BAD_ROW = 50_001


def write_table(path, rows, every):
    with path.open("w", encoding="utf-8") as file:
        file.write({".csv": "id,text\n", ".json": "["}.get(path.suffix, ""))
        for number in range(rows):
            text = f"Boat {number % 1000} sank." if number % every == 0 else ""
            if path.suffix == ".csv":
                file.write(f"{number},one,too many\n" if number == BAD_ROW else f'{number},"{text}"\n')
            else:
                record = json.dumps({"id": number, "text": 0 if number == BAD_ROW else text})
                file.write(f"{record}\n" if path.suffix == ".jsonl" else f"{',' * bool(number)}{record}")
        file.write("]" * (path.suffix == ".json"))
    return len(range(0, rows, every)) - (BAD_ROW % every == 0)


def measure(path, jobs, expected):
    """The largest process's peak in megabytes, and the seconds of CPU time in all."""
    command = [
        sys.executable,
        "-P",
        "-m",
        "rhframe",
        "parse",
        path,
        "--field",
        "text",
        "--keep",
        "id",
        "-f",
        "json",
    ]
    with tempfile.TemporaryFile() as messages:
        process = subprocess.Popen([*command, "--jobs", str(jobs)], stdout=subprocess.PIPE, stderr=messages)
        sentences = sum(1 for _ in process.stdout)
        _, status, usage = os.wait4(process.pid, 0)
        messages.seek(0)
        told = messages.read().decode()
    assert (os.waitstatus_to_exitcode(status), sentences, told.count(": row ")) == (1, expected, 1), told
    return usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10)), usage.ru_utime + usage.ru_stime


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--every", type=int, default=1)
    options.add_argument("--kind", choices=["csv", "jsonl", "json"], default="csv")
    arguments = options.parse_args()
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{rows}.{arguments.kind}") for rows in SIZES]
        counts = [write_table(path, rows, arguments.every) for path, rows in zip(paths, SIZES, strict=True)]
        for jobs in (1, 2):
            (small, _), (large, seconds) = (measure(p, jobs, n) for p, n in zip(paths, counts, strict=True))
            ratios.append(large / small)
            print(
                f"--jobs {jobs}: {small:.0f} MB and {large:.0f} MB, ratio {ratios[-1]:.2f}, {seconds:.0f} s"
            )
    return max(ratios) > GREATEST_RATIO


if __name__ == "__main__":
    sys.exit(main())

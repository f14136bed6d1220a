"""`python -m benchmarks [NAME...]`: run benchmarks, and exit with 1 if a target is missed."""

import os
import sys
from importlib import import_module

NAMES = ("pulse", "ramsey", "memory", "sweep", "service", "faults")


def main() -> int:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    names = sys.argv[1:] or NAMES
    if unknown := set(names).difference(NAMES):
        sys.exit(f"Unknown: {', '.join(unknown)}. Choose from: {', '.join(NAMES)}.")
    missed = False
    for name in names:
        print(f"\n{name}")
        for figure in import_module(f"benchmarks.{name}").measure():
            print(f"  {figure}", flush=True)
            missed |= figure.missed
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

"""Run the benchmarks one after another, each in a new process with one thread for linear algebra."""

import argparse
import os
import platform
import subprocess
import sys
import time
from importlib.metadata import version
from pathlib import Path

BENCHMARKS = ("peer", "flash", "engine", "fit", "reading", "screening", "latency", "crowd", "sweep")


def main() -> int:
    """Return 1 if a benchmark broke. A slow figure is printed, and is not an error."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=BENCHMARKS, help=f"default: {' '.join(BENCHMARKS)}")
    names = parser.parse_args().names
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {unknown.pop()!r}; choose from {', '.join(BENCHMARKS)}")
    libraries = ", ".join(f"{name} {version(name)}" for name in ("ileos", "numpy", "scipy", "panel", "bokeh"))
    print(f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}, Python {platform.python_version()}")
    print(libraries)
    variables = os.environ | dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "RAYON_NUM_THREADS"), "1")
    start, broken = time.perf_counter(), []
    for name in names:
        print(f"\n== {name}", flush=True)
        if subprocess.run([sys.executable, "-u", Path(__file__).with_name(f"{name}.py")], env=variables).returncode:
            broken.append(name)
    print(f"\nDone in {time.perf_counter() - start:.0f} s.", f"Failed: {', '.join(broken)}." if broken else "")
    return int(bool(broken))


if __name__ == "__main__":
    raise SystemExit(main())

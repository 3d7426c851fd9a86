"""The dense LU and the block solves, beside the OpenBLAS of SciPy and NumPy on one thread."""

from __future__ import annotations

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import argparse
import ctypes
import subprocess
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np
from scipy.linalg import lapack

ROOT = Path(__file__).parents[1]
VECTORS = 96  # as in one block of pushes


def time_openblas(matrix: np.ndarray) -> list[float]:
    by_columns, ones = np.asfortranarray(matrix), np.ones((len(matrix), VECTORS), order="F")
    times = [perf_counter()]
    factors, pivots, _ = lapack.dgetrf(by_columns, overwrite_a=True)
    for transposed in (0, 1):
        times.append(perf_counter())
        lapack.dgetrs(factors, pivots, ones, trans=transposed)
    return list(np.diff([*times, perf_counter()]))


def time_ours(library: ctypes.CDLL, matrix: np.ndarray) -> list[float]:
    seconds, x = np.zeros(3), np.zeros(len(matrix))
    status = library.time_dense(len(matrix), VECTORS, matrix.ctypes, seconds.ctypes, x.ctypes)
    if status != 0 or not np.allclose(matrix @ x, 1, rtol=1e-8):
        raise RuntimeError("the solution is wrong")
    return list(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--order", type=int, default=2000)
    order = parser.parse_args().order
    with tempfile.TemporaryDirectory() as folder:
        flags, path = (ROOT / "csrc/builds/flags.txt").read_text().split(), f"{folder}/dense.so"
        command = ["cc", *flags, "-O3", "-shared", "-fPIC", "-Iinclude", "-Icsrc", "-o", path]
        subprocess.run([*command, "benchmarks/dense.c", "-lm", "-pthread"], check=True, cwd=ROOT)
        library = ctypes.CDLL(path)
    matrix = np.random.default_rng(0).uniform(-1, 1, (order, order))
    ours, theirs = np.min(
        [(time_ours(library, matrix), time_openblas(matrix)) for _ in range(25)], 0
    )
    operations = 2 * order**2 * np.array([order / 3, VECTORS, VECTORS]) / 1e9
    names = "LU", f"{VECTORS} solves", f"{VECTORS} transposed solves"
    for name, count, mine, other in zip(names, operations, ours, theirs, strict=True):
        print(f"{name}: {count / mine:.1f} GFlop/s, {other / mine:.0%} of OpenBLAS's speed")


if __name__ == "__main__":
    main()

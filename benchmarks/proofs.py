"""prove() on a model file, beside SoPlex's exact mode if `soplex` is on the PATH.

Both times include reading the file. Neither includes starting the program.
"""

import argparse
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import highspy
import numpy as np
from problems import FAMILIES, from_arrays

import cro_py
from cro_py._exact.checker import check
from cro_py._exact.model import exact_model
from cro_py.adapters import highs

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("models", nargs="*", type=Path, help=".mps or .npz files, in place of our own")
parser.add_argument("--size", type=int, default=3000, help="the number of variables in our own")
parser.add_argument("--limit", type=float, default=60, help="SoPlex's time limit in seconds")
args = parser.parse_args()
sys.set_int_max_str_digits(0)


def as_file(name: str, problem: cro_py.Problem, folder: str) -> Path:
    """Each number in its shortest form, which is the decimal that it came from. None has an
    exponent, since SoPlex reads those inexactly."""
    solver, path = highspy.Highs(), Path(folder, f"{name}.mps")
    solver.setOptionValue("output_flag", False)
    solver.passModel(highs.to_model(problem))
    solver.writeModel(str(path))
    number = re.compile(r"(?<![\w.])\d[\d.]*(e[+-]\d+)?\b")
    path.write_text(
        number.sub(lambda v: np.format_float_positional(float(v[0]), trim="-"), path.read_text())
    )
    return path


def timed_soplex(*arguments: str) -> tuple[float, str]:
    started = time.perf_counter()
    command = [
        "soplex",
        "--readmode=1",
        "--solvemode=2",
        "-f0",
        "-o0",
        f"-t{args.limit}",
        *arguments,
    ]
    output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    return time.perf_counter() - started, output


def soplex(path: Path, problem: cro_py.NamedProblem, folder: str) -> tuple[float, object]:
    """Its seconds, and its exact objective or its verdict."""
    start_up = min(timed_soplex()[0] for _ in range(3))
    seconds, output = timed_soplex(str(path))
    if "[optimal]" not in output:
        return seconds - start_up, re.findall(r"SoPlex status.*\[(.*)\]", output)[0]
    timed_soplex(f"-X={folder}/x", str(path))
    x = dict(re.findall(r"(?m)^(\S+)\s+(-?[\d/]+)$", Path(folder, "x").read_text()))
    model = exact_model(problem)
    terms = zip(problem.variable_names, model.cost, strict=True)
    return seconds - start_up, model.offset + sum(g * type(g)(x.get(j, 0)) for j, g in terms if g)


def files(folder: str) -> Iterator[Path]:
    if not args.models:
        made = {name: make(args.size) for name, make in FAMILIES.items()}
        yield from (as_file(name, p, folder) for name, p in made.items() if p.H.nnz == 0)
    for path in args.models:
        yield as_file(path.stem, from_arrays(path), folder) if path.suffix == ".npz" else path


ratios = []
cro_py.prove(cro_py.Problem(None, [1], x_l=[0]))  # the imports are not timed
with tempfile.TemporaryDirectory() as folder:
    for path in files(folder):
        started = time.perf_counter()
        proof = cro_py.prove(problem := cro_py.read(path, relax=True))
        ours = time.perf_counter() - started
        assert check(proof.text())["verdict"] == proof.verdict
        line = f"{path.stem:20} {proof.verdict:10} {ours:8.3f} s"
        if shutil.which("soplex"):
            theirs, answer = soplex(path, problem, folder)
            exact = proof.verdict if proof.objective is None else proof.objective
            assert answer == exact or theirs > args.limit, path
            ratios.append(theirs / ours)
            line += f"   SoPlex {theirs:8.3f} s, {'equal' if answer == exact else answer}"
        print(line, flush=True)
if ratios:
    mean = statistics.geometric_mean(ratios)
    print(f"On {len(ratios)} LPs SoPlex takes {mean:.2f}x our time")

"""Runs the conformance cases on any library with GALAHAD's CRO ABI (double, 32-bit indices).

python tests/conformance/run.py LIBRARY [--solvers sytr getr]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

HERE = Path(__file__).parent
POINT = ("x", "c", "y", "z", "x_stat", "c_stat")
INTEGERS = ("x_stat", "c_stat", "H_col", "H_ptr", "A_col", "A_ptr")
ARRAYS = ("H_val", "A_val", "g", "c_l", "c_u", "x_l", "x_u", "x", "c", "y", "z", *INTEGERS)
CONTROLS = {
    "f_indexing": False,
    "check_io": False,
    "refine_solution": False,
    "infinity": 1e19,
    "symmetric_linear_solver": "-",
    "unsymmetric_linear_solver": "-",
}


def load_cases():
    written = json.loads((HERE / "cases.json").read_text())
    cases = {}
    for name, case in written.items():
        case = written.get(case.get("like"), {}) | case
        arrays = {k: np.array(case.get(k, []), int if k in INTEGERS else float) for k in ARRAYS}
        cases[name] = {"m_equal": 0, "control": {}} | case | arrays
    return cases


def build_driver(folder):
    driver = Path(folder, "driver")
    compiler = os.environ.get("CC", "cc")
    include = HERE.parents[1] / "include"
    subprocess.run([compiler, f"-I{include}", HERE / "driver.c", "-ldl", "-o", driver], check=True)
    return [driver]


def words_of(case, controls):
    settings = (CONTROLS | (controls or {}) | case["control"]).values()
    words = [int(value) if isinstance(value, bool) else value for value in settings]
    words.append(case["m_equal"])
    for key in ARRAYS:
        words += [len(case[key]), *(repr(float(value)) for value in case[key])]
    return "".join(f"{word}\n" for word in words)


def result_in(text, case):
    status, dependent, *numbers = text.partition("\n")[0].split()
    ends = np.cumsum([len(case[key]) for key in POINT])[:-1]
    arrays = np.split(np.array([float(word) for word in numbers]), ends)
    return {
        "status": int(status),
        "dependent": int(dependent),
        **dict(zip(POINT, arrays, strict=True)),
    }


def all_through_driver(driver, library, cases, controls=None):
    """In one process. The list is shorter than the cases after a crash."""
    environment = os.environ | {"OMP_CANCELLATION": "TRUE", "OMP_PROC_BIND": "TRUE"}  # for GALAHAD
    try:
        output = subprocess.run(
            [*driver, library],
            input="".join(words_of(case, controls) for case in cases),
            env=environment,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=20 * len(cases),
        ).stdout
    except subprocess.TimeoutExpired:
        return []
    return list(map(result_in, output.split("\nRESULT ")[1:], cases))


def through_driver(driver, library, case, controls=None):
    """The status, the count of dependent constraints and the arrays; None after a crash."""
    return next(iter(all_through_driver(driver, library, [case], controls)), None)


def dense(case, name, rows):
    base = int(case["control"].get("f_indexing", False))
    matrix = np.zeros((rows, len(case["g"])))
    if len(case[f"{name}_val"]):
        numbers = np.repeat(np.arange(rows), np.diff(case[f"{name}_ptr"]))
        np.add.at(matrix, (numbers, case[f"{name}_col"] - base), case[f"{name}_val"])
    return matrix


def rank(rows):
    sizes = np.abs(rows).max(axis=1, initial=0, keepdims=True)
    return np.linalg.matrix_rank(rows / np.where(sizes > 0, sizes, 1), 1e-11) if len(rows) else 0


def success_checks(case, result):
    n, A = len(case["g"]), dense(case, "A", len(case["c"]))
    gradients = np.vstack([np.eye(n), A])
    before, after = (np.r_[point["x_stat"], point["c_stat"]] for point in (case, result))
    given, dual = (np.r_[point["z"], point["y"]] for point in (case, result))
    ranged = np.r_[case["x_l"], case["c_l"]] < np.r_[case["x_u"], case["c_u"]]
    basic = np.abs(after) == 1
    checks = {
        "statuses in range": np.isin(after, range(-2, 3)).all(),
        "same active set": np.array_equal(np.sign(before), np.sign(after)),
        "independent and spanning": basic.sum()
        == rank(gradients[basic])
        == rank(gradients[after != 0]),
        "dependent counted": result["dependent"] == (np.abs(after) == 2).sum(),
        "non-basic multipliers zero": not dual[np.abs(after) == 2].any(),
        "signs": (after * dual <= 0)[ranged].all(),
    }
    if case["control"].get("refine_solution"):
        return checks | {"inactive multipliers zero": not dual[after == 0].any()}
    size = 1 + (np.abs(given) @ np.abs(gradients)).max()
    return checks | {
        "same x": np.array_equal(case["x"], result["x"]),
        "same A'y + z": np.abs((dual - given) @ gradients).max() <= 1e-9 * size,
        "inactive multipliers kept": np.array_equal(dual[after == 0], given[after == 0]),
    }


def faults(case, result):
    if result is None:
        return ["crash or timeout"]
    expected = case["expect"]
    if result["status"] != expected["status"]:
        return [f"status {result['status']}"]
    if expected["status"] == 0:
        checks = success_checks(case, result)
    else:
        checks = {
            f"{k} unchanged": np.array_equal(case[k], result[k], equal_nan=True) for k in POINT
        }
    for key, value in expected.items():
        checks[f"expected {key}"] = np.allclose(result[key], value, rtol=1e-14, atol=0)
    return [name for name, passed in checks.items() if not passed]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path)
    parser.add_argument("--solvers", nargs=2, metavar=("SYMMETRIC", "UNSYMMETRIC"), default="--")
    args = parser.parse_args()
    names = ("symmetric_linear_solver", "unsymmetric_linear_solver")
    controls, cases, failed = dict(zip(names, args.solvers, strict=True)), load_cases(), 0
    with tempfile.TemporaryDirectory() as folder:
        driver = build_driver(folder)
        for name, case in cases.items():
            found = faults(case, through_driver(driver, args.library.resolve(), case, controls))
            failed += bool(found)
            print(f"{name}: {', '.join(found) or 'ok'}")
    print(f"{len(cases) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())

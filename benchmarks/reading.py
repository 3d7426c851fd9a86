"""Reading a large model file, beside HiGHS."""

import tempfile
from pathlib import Path
from time import perf_counter

import highspy
from problems import FAMILIES

import cro_py
from cro_py.adapters import highs

with tempfile.TemporaryDirectory() as folder:
    for family, make in FAMILIES.items():
        for ending in ("mps", "lp"):
            solver, path = highspy.Highs(), str(Path(folder, f"model.{ending}"))
            solver.setOptionValue("output_flag", False)
            solver.passModel(highs.to_model(make(30_000)))
            solver.writeModel(path)
            start = perf_counter()
            solver.readModel(path)
            middle = perf_counter()
            cro_py.read(path)
            ratio = (perf_counter() - middle) / (middle - start)
            print(f"{family}.{ending}: {ratio:.1f}x HiGHS's {middle - start:.2f} s")

"""Reading a large model file, beside HiGHS."""

import re
import tempfile
from functools import partial
from pathlib import Path
from timeit import repeat

import highspy
from problems import FAMILIES

import cro_py
from cro_py.adapters import highs

with tempfile.TemporaryDirectory() as folder:
    for family, make in FAMILIES.items():
        for ending in ("mps", "lp", "tight.lp"):
            solver, path = highspy.Highs(), str(Path(folder, f"model.{ending}"))
            solver.setOptionValue("output_flag", False)
            solver.passModel(highs.to_model(make(30_000)))
            solver.writeModel(path)
            if ending == "tight.lp":  # with no blank before a sign, as people may write it
                Path(path).write_text(re.sub(r"(?<=[\w:]) (?=[+-])", "", Path(path).read_text()))
            theirs, ours = (
                min(repeat(partial(read, path), number=1, repeat=3))
                for read in (solver.readModel, cro_py.read)
            )
            print(f"{family}.{ending}: {ours / theirs:.1f}x HiGHS's {theirs:.2f} s")

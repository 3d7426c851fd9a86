"""Reading a large model file, beside HiGHS."""

import argparse
import re
import tempfile
from functools import partial
from pathlib import Path
from timeit import repeat

import highspy
from problems import FAMILIES

import cro_py
from cro_py.adapters import highs

# HiGHS's own LP files, and those as other programs and people write them
DIALECTS = {
    "mps": [],
    "lp": [],
    "tight.lp": [(r"\A.*\n", ""), (r"(?<=[\w:]) (?=[+-])", "")],
    "unlabelled.lp": [(r"\A.*\n", ""), (r"(?m)^ r\d+\w*:", " ")],
    "tall.lp": [(r"\A.*\n", ""), (r"(?<=[\w:]) (?=[+-][\d.]\S* c)", "\n")],
    "commented.lp": [(r"(?m)$", " \\\\ a remark")],
    "bracketed.lp": [(r"\bc(\d+)", r"größe(\1,a)")],
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--size", type=int, default=30_000, help="the number of variables")
size = parser.parse_args().size

with tempfile.TemporaryDirectory() as folder:
    for family, make in FAMILIES.items():
        for ending, changes in DIALECTS.items():
            solver, path = highspy.Highs(), str(Path(folder, f"model.{ending}"))
            solver.setOptionValue("output_flag", False)
            solver.passModel(highs.to_model(make(size)))
            solver.writeModel(path)
            for old, new in changes:
                Path(path).write_text(re.sub(old, new, Path(path).read_text("utf-8")), "utf-8")
            assert solver.readModel(path) != highspy.HighsStatus.kError
            theirs, ours = (
                min(repeat(partial(read, path), number=1, repeat=3))
                for read in (solver.readModel, cro_py.read)
            )
            print(f"{family}.{ending}: {ours / theirs:.1f}x HiGHS's {theirs:.2f} s")

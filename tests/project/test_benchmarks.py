"""Each script in benchmarks/ runs, on its smallest problems. No time is tested."""

import re
import subprocess
import sys

import pytest
from places import ROOT

RUNS = {
    "adapters.py --size 100": r"qpsolvers +adds \d",
    "compare.py --sizes 100": r"LPs beside .*",
    "compare.py --sizes 100 --job solve": r"QPs beside .*",
    "dense.py --order 100": r"LU: \d",
    "fluxes.py textbook": r"production envelope: \d",
    "growth.py --sizes 100 --families flow": r"flow-100 +crossover \d",
    "kept.py": r"frontier of 200: \d",
    "large.py --size 2000": r"(?s)packing: PDLP.*from no point, threads=1: \d",
    "proofs.py --size 100": r"assignment +optimal",
    "reading.py --size 400": r"dispatch.bracketed.lp: \d",
    "scale.py --rows 1000": r"(?s)cro-py .*: (\d{6}).*hipo .*: \1",
    "small.py --sizes 10000": r"(?s)median \d.*worst \d.*10000 variables: two threads",
    "threads.py --size 100 --least 0": r"two threads: \d",
    "variability.py textbook": r"textbook: \d",
}
MODULES = {"checks.py", "contenders.py", "problems.py"}


def test_none_is_left_out():
    scripts = {path.name for path in ROOT.glob("benchmarks/*.py")} - MODULES
    assert scripts == {command.split()[0] for command in RUNS}


@pytest.mark.benchmarks
@pytest.mark.parametrize("command", RUNS)
def test_script(command, tmp_path):
    script, *arguments = command.split()
    run = [sys.executable, ROOT / "benchmarks" / script, *arguments]
    assert re.search(RUNS[command], subprocess.check_output(run, text=True, cwd=tmp_path))

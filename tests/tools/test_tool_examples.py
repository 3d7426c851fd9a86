import re
import subprocess
import sys

import pytest
from places import ROOT

EXPECTED = {
    "cobra_fluxes.py": r"(?s)growth: 0.873922.*full growth: FRD7 SUCDi\n",
    "pypsa_dispatch.py": r"ok optimal\nthe prices are equal in [1-9]",
}


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/tools/*.py")), ids=lambda p: p.name)
def test_example(path, tmp_path):
    output = subprocess.check_output([sys.executable, path], text=True, cwd=tmp_path)
    assert re.search(EXPECTED[path.name], output)
    assert (tmp_path / "prices.png").exists() == ("pypsa" in path.name)

"""The code in the README and in the docs."""

import re
import subprocess
import sys


def blocks_in(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text(encoding="utf-8"))


def assert_prints_its_comments(page, folder):
    """Its Python blocks are one program. In a process of its own, it must import all it needs."""
    code = "".join(blocks_in(page, "python"))
    expected = re.findall(r"(?m)^print\(.*\)  # (.*)$", code)
    assert expected
    output = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=folder)
    assert output.splitlines() == expected

"""The releases of each tool that the adapters are tested with. The extras pin the same ones."""

from __future__ import annotations

import contextlib
import importlib.metadata
import re
import warnings
from collections.abc import Iterator

from ..._model.errors import require

# From the first, and below the second.
TESTED = {
    "cvxpy": ("1.8", "1.10"),
    "linopy": ("0.10", "0.11"),
    "optlang": ("1.9", "1.10"),
    "pulp": ("3.3", "5"),
    "pyomo": ("6.11", "6.12"),
    "qpsolvers": ("4.8", "5"),
}


def _numbers(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)[:2]]


def _installed(tool: str) -> str | None:
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        return importlib.metadata.version(tool)
    return None


def _advice(tool: str) -> str:
    first, beyond = TESTED[tool]
    return f'pip install "{tool}>={first},<{beyond}"'


@contextlib.contextmanager
def joining(tool: str) -> Iterator[None]:
    """Around the code that reaches into a tool: its imports, and adding our name to its lists.

    A release that is not tested gets a warning if that code runs, and an ImportError if it fails.
    """
    require(tool)
    version, (first, beyond) = _installed(tool), TESTED[tool]
    try:
        yield
    except (AttributeError, ImportError) as error:
        message = f"cro-py cannot join {tool} {version} ({error}). For one that it can: "
        raise ImportError(message + _advice(tool)) from error
    if version and not _numbers(first) <= _numbers(version) < _numbers(beyond):
        message = f"cro-py is not tested with {tool} {version}. For one that is: {_advice(tool)}"
        warnings.warn(message, stacklevel=3)

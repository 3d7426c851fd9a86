"""The modules that the pickles of earlier releases name, and where their classes are now."""

import sys

from ._binding import arrays
from ._model import errors, problem, result
from ._sensitivity import vertex
from ._solving import progress

for _module in (arrays, errors, problem, progress, result, vertex):
    sys.modules[f"{__package__}._{_module.__name__.rpartition('.')[2]}"] = _module

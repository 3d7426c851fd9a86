"""PyTorch: the solution of a QP as a differentiable layer."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._binding.arrays import Array
from .._model.errors import CroError, InputError, require
from .._model.problem import Problem
from .._sensitivity.vertex import Vertex
from .._solving.solve import solve

require("torch")

import torch  # noqa: E402

from ._torch_functions import BasicSet, Data, FindBasicSets, SolveEquations  # noqa: E402

__all__ = ["QPLayer"]

# In the order of Problem's arguments: the dimensions of each without a batch, and its default.
_DIMENSIONS = {"H": 2, "g": 1, "A": 2, "c_l": 1, "c_u": 1, "x_l": 1, "x_u": 1}
_DEFAULTS = {"H": 0.0, "g": 0.0, "A": 0.0, "c_l": -np.inf, "c_u": np.inf}
_DEFAULTS |= {"x_l": -np.inf, "x_u": np.inf}


class QPLayer(torch.nn.Module):  # type: ignore[misc]
    """x = argmin x'Hx/2 + g'x  subject to  c_l <= Ax <= c_u,  x_l <= x <= x_u

    Each argument is a dense tensor or None, with a leading batch dimension or shared by the whole
    batch; a bound may be a scalar. Only the symmetric part of H counts. For an equality, pass one
    tensor as both bounds. Each place in the batch starts from its vertex in the previous call.
    """

    def __init__(self) -> None:
        super().__init__()
        self._kept: dict[int, tuple[Vertex, Data]] = {}

    @torch.compiler.disable  # type: ignore[untyped-decorator]
    def forward(
        self,
        H: Any = None,
        g: Any = None,
        A: Any = None,
        c_l: Any = None,
        c_u: Any = None,
        x_l: Any = None,
        x_u: Any = None,
    ) -> Any:
        """The solution x. It raises as `cro_py.solve` does if a problem in the batch has none."""
        _refuse_nested_forward_mode()
        given = dict(zip(_DIMENSIONS, (H, g, A, c_l, c_u, x_l, x_u), strict=True))
        floats = [t for t in given.values() if torch.is_tensor(t) and t.is_floating_point()]
        # The last digits of the data, in their own type, may be rounding error.
        narrow = all(t.dtype != torch.float64 for t in floats) and len(floats) > 0
        tensors, batched = _broadcast({k: None if _is_empty(t) else t for k, t in given.items()})
        sets: list[BasicSet] = []

        def find(arrays: list[Array]) -> tuple[int, BasicSet]:
            with np.errstate(over="ignore"):
                own = [array.astype(np.float32 if narrow else float) for array in arrays]
            data = dict(zip(_DIMENSIONS, own, strict=True))
            try:
                sets.append(BasicSet(self._vertex_for(len(sets), data), data))
            except CroError as error:
                error.message = f"problem {len(sets)} of the batch: {error.message}"
                raise
            return len(sets) - 1, sets[-1]

        number, x, y, c_side, x_side = FindBasicSets.apply(find, *(t.detach() for t in tensors))
        H, g, A, c_l, c_u, x_l, x_u = tensors
        bounds = _held_bound(c_side, c_l, c_u), _held_bound(x_side, x_l, x_u)
        x = SolveEquations.apply(sets.__getitem__, number, H, A, g, *bounds, x, y)[0]
        return (x if batched else x[0]).to(floats[0] if floats else x)

    def _vertex_for(self, place: int, data: Data) -> Vertex:
        vertex, last = self._kept.get(place, (None, data))
        if vertex is None or (last["A"].shape, last["A"].dtype) != (
            data["A"].shape,
            data["A"].dtype,
        ):
            problem = Problem(*data.values())
            vertex = Vertex(problem, solve(problem))
        else:
            changed: dict[str, Any] = {
                k: v for k, v in data.items() if not np.array_equal(v, last[k])
            }
            vertex.update(**changed)
        self._kept[place] = vertex, data
        return vertex


def _refuse_nested_forward_mode() -> None:
    """PyTorch drops the forward derivative of a function's own forward rule, in silence."""
    transforms = torch._C._functorch.get_interpreter_stack() or ()
    if sum(transform.key().name == "Jvp" for transform in transforms) > 1:
        raise NotImplementedError(
            "QPLayer cannot nest forward derivatives; use torch.func.hessian, or jacrev for one"
        )


def _is_empty(given: Any) -> bool:
    """As for no constraints. A batch of no problems is empty in its first dimension."""
    return bool(torch.is_tensor(given) and given.shape[-1:] == (0,))


def _held_bound(side: Any, lower: Any, upper: Any) -> Any:
    return torch.where(side < 0, lower, torch.where(side > 0, upper, 0.0))


def _broadcast(given: dict[str, Any]) -> tuple[list[Any], bool]:
    """Doubles on the CPU, all with the batch dimension; and whether any had that."""
    tensors = {
        name: torch.as_tensor(_DEFAULTS[name] if t is None else t, dtype=torch.float64).cpu()
        for name, t in given.items()
    }
    widths = [t.shape[-1] for k, t in tensors.items() if t.ndim > 0 and not k.startswith("c")]
    if not widths:
        raise InputError("the number of variables is unknown: give H, g, A or an array of bounds")
    n, m = widths[0], tensors["A"].shape[-2] if tensors["A"].ndim > 1 else 0
    batches = [t.shape[0] for name, t in tensors.items() if t.ndim > _DIMENSIONS[name]]
    shapes = (n, n), (n,), (m, n), (m,), (m,), (n,), (n,)
    expanded = []
    for (name, tensor), shape in zip(tensors.items(), shapes, strict=True):
        whole = (*(batches[:1] or [1]), *shape)
        is_filler = tensor.ndim == 0 and (len(shape) == 1 or given[name] is None)
        if tuple(tensor.shape) not in (shape, whole) and not is_filler:
            raise InputError(f"{name} has shape {tuple(tensor.shape)}, but needs {whole}")
        if name == "H" and not is_filler:
            tensor = (tensor + tensor.mT) / 2
        expanded.append(tensor.expand(whole))
    return expanded, bool(batches)

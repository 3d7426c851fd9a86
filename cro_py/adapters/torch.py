"""PyTorch: the solution of a QP as a differentiable layer."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import CroError, InputError, require
from .._problem import Problem
from .._solve import solve
from .._vertex import Vertex

require("torch")

import torch  # noqa: E402

__all__ = ["QPLayer"]

# In the order of Problem's arguments: the dimensions of each without a batch, and its default.
_DIMENSIONS = {"H": 2, "g": 1, "A": 2, "c_l": 1, "c_u": 1, "x_l": 1, "x_u": 1}
_DEFAULTS = {"H": 0.0, "g": 0.0, "A": 0.0, "c_l": -np.inf, "c_u": np.inf}
_DEFAULTS |= {"x_l": -np.inf, "x_u": np.inf}

_Data = dict[str, Array]


class QPLayer(torch.nn.Module):  # type: ignore[misc]
    """x = argmin x'Hx/2 + g'x  subject to  c_l <= Ax <= c_u,  x_l <= x <= x_u

    Each argument is a dense tensor or None, with a leading batch dimension or shared by the whole
    batch; a bound may be a scalar. Only the symmetric part of H counts. For an equality, pass one
    tensor as both bounds. Each place in the batch starts from its vertex in the previous call.
    """

    def __init__(self) -> None:
        super().__init__()
        self._kept: dict[int, tuple[Vertex, _Data]] = {}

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
        given = dict(zip(_DIMENSIONS, (H, g, A, c_l, c_u, x_l, x_u), strict=True))
        like = next(
            (t for t in given.values() if torch.is_tensor(t) and t.is_floating_point()), None
        )
        tensors, batched = _broadcast(given)
        x = _Solve.apply(self, *tensors)
        return (x if batched else x[0]).to(x if like is None else like)

    def _vertex_for(self, place: int, data: _Data) -> Vertex:
        vertex, last = self._kept.get(place, (None, data))
        if vertex is None or last["A"].shape != data["A"].shape:
            problem = Problem(*data.values())
            vertex = Vertex(problem, solve(problem))
        else:
            vertex.update(**{k: v for k, v in data.items() if not np.array_equal(v, last[k])})
        self._kept[place] = vertex, data
        return vertex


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


def _outer(a: Array, b: Array) -> Array:
    return a[:, :, None] * b[:, None, :]


class _Solve(torch.autograd.Function):  # type: ignore[misc]
    @staticmethod
    def forward(context: Any, layer: QPLayer, *tensors: Any) -> Any:
        arrays = [tensor.detach().numpy() for tensor in tensors]
        context.solved, x = [], np.empty(arrays[1].shape)
        for place in range(len(x)):
            data = {k: array[place].copy() for k, array in zip(_DIMENSIONS, arrays, strict=True)}
            try:
                vertex = layer._vertex_for(place, data)
            except CroError as error:
                error.message = f"problem {place} of the batch: {error.message}"
                raise
            context.solved.append((vertex, vertex.result, data))
            x[place] = vertex.result.x
        return torch.from_numpy(x)

    @staticmethod
    @torch.autograd.function.once_differentiable  # type: ignore[untyped-decorator]
    def backward(context: Any, dl_dx: Any) -> tuple[Any, ...]:
        gradients = []
        for (vertex, result, data), weights in zip(
            context.solved, dl_dx.detach().numpy(), strict=True
        ):
            if vertex.result is not result:  # a later call has moved it
                vertex = Vertex(Problem(*data.values()), result)
            gradients.append(vertex.gradient(weights))
        vectors = (name for name, dimensions in _DIMENSIONS.items() if dimensions == 1)
        found = {name: np.array([getattr(each, name) for each in gradients]) for name in vectors}
        x, y = (np.array([getattr(result, k) for _, result, _ in context.solved]) for k in "xy")
        # A dense matrix has a gradient in its zeros too.
        wanted = dict(zip(_DIMENSIONS, context.needs_input_grad[1:], strict=True))
        if wanted["H"]:
            found["H"] = _outer(found["g"], x)
        if wanted["A"]:
            found["A"] = -_outer(y, found["g"]) - _outer(found["c_l"] + found["c_u"], x)
        return None, *(torch.from_numpy(found[k]) if wanted[k] else None for k in _DIMENSIONS)

"""The autograd functions behind QPLayer.

Once the basic constraints are known, x and y solve the linear equations

    Hx + g = A'y + z,    Ax = c on the basic rows,    x = b on the held variables.

Their derivatives, forward and reverse, solve the same equations with other g, c and b. So one
function, whose rules call itself, serves every order. Tensors may have any leading dimensions.
"""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import torch

from .._binding.arrays import Array
from .._model.problem import Problem
from .._sensitivity.vertex import Vertex

Data = dict[str, Array]  # in the order of Problem's arguments


class BasicSet:
    """Of one solved problem. A side is -1 or 1 for the bound that holds an entry, and else 0."""

    def __init__(self, vertex: Vertex, data: Data) -> None:
        self._vertex, self._data, self.result = vertex, data, vertex.result
        result = self.result
        self.c_side, self.x_side = (
            np.where(np.abs(status) == 1, np.where(multiplier < 0, 1, status), 0)
            for status, multiplier in ((result.c_stat, result.y), (result.x_stat, result.z))
        )

    @functools.cached_property
    def _equations(self) -> Vertex:
        """With no inequalities, its derivatives are linear in their direction."""
        held = self.x_side != 0
        held[self.result.pinned] = True
        c_u, x_u = np.where(self.c_side != 0, 0, np.inf), np.where(held, 0, np.inf)
        H, A = self._data["H"], self._data["A"]
        zeros = {name: np.zeros_like(getattr(self.result, name)) for name in "xcyz"}
        statuses = {"c_stat": -np.abs(self.c_side), "x_stat": -held.astype(int), "pinned": []}
        origin = dataclasses.replace(self.result, **zeros | statuses)
        return Vertex(Problem(H, None, A, -c_u, c_u, -x_u, x_u, dtype=H.dtype), origin)

    def solve(self, g: Array, c: Array, b: Array) -> tuple[Array, Array]:
        """The right-hand sides are scaled to fit the type. What is not finite spreads, as NaN."""
        c, b = np.where(self.c_side, c, 0), np.where(self.x_side, b, 0)
        size = np.abs(np.r_[g, c, b]).max()
        if size == 0 or not np.isfinite(size):
            return np.full(len(g), np.nan if size else 0), np.full(len(c), np.nan if size else 0)
        unit = 2.0 ** (np.frexp(size)[1] - 1)
        g, c, b = g / unit, c / unit, b / unit
        if c.any() or b.any():
            rates = self._equations.derivative(g=g, c_l=c, c_u=c, x_l=b, x_u=b)
            return unit * rates.x.astype(float), unit * rates.y.astype(float)
        if self._vertex.result is not self.result:  # a later call has moved it
            self._vertex = Vertex(Problem(*self._data.values()), self.result)
        found = self._vertex.gradient(g)
        return unit * found.g.astype(float), unit * (found.c_l + found.c_u).astype(float)


def _with_mapped_first(info: Any, dimensions: Any, arguments: Any) -> list[Any]:
    return [
        argument
        if not torch.is_tensor(argument)
        else argument.expand(info.batch_size, *argument.shape)
        if dimension is None
        else argument.movedim(dimension, 0)
        for argument, dimension in zip(arguments, dimensions, strict=True)
    ]


class FindBasicSets(torch.autograd.Function):  # type: ignore[misc]
    """For each problem: the number that `find` gives its set, x, y, and the sides of c and x."""

    @staticmethod
    def forward(find: Callable[[list[Array]], tuple[int, BasicSet]], *tensors: Any) -> Any:
        arrays = [tensor.numpy() for tensor in tensors]
        g, c = arrays[1], arrays[3]
        number = np.empty(g.shape[:-1], np.int64)
        x, y, c_side, x_side = (np.empty(like.shape) for like in (g, c, c, g))
        for place in np.ndindex(number.shape):
            number[place], found = find([array[place] for array in arrays])
            x[place], y[place] = found.result.x, found.result.y
            c_side[place], x_side[place] = found.c_side, found.x_side
        return tuple(map(torch.from_numpy, (number, x, y, c_side, x_side)))

    @staticmethod
    def setup_context(context: Any, inputs: Any, outputs: Any) -> None:
        context.mark_non_differentiable(*outputs)

    @staticmethod
    def vmap(info: Any, dimensions: Any, *arguments: Any) -> Any:
        return FindBasicSets.apply(*_with_mapped_first(info, dimensions, arguments)), (0,) * 5


def _times(matrix: Any, vector: Any) -> Any:
    return (matrix @ vector[..., None])[..., 0]


def _outer(a: Any, b: Any) -> Any:
    return a[..., :, None] * b[..., None, :]


class SolveEquations(torch.autograd.Function):  # type: ignore[misc]
    """(find_set, number, H, A, g, c, b, x, y) gives x and y. The last two are None if unknown."""

    @staticmethod
    def forward(find_set: Callable[[int], BasicSet], number: Any, *tensors: Any) -> Any:
        g, c, b, x, y = tensors[2:]
        if x is not None:
            return x.clone(), y.clone()
        g, c, b = (tensor.detach().resolve_neg().numpy() for tensor in (g, c, b))
        x, y = np.empty(g.shape), np.empty(c.shape)
        for place in np.ndindex(number.shape):
            x[place], y[place] = find_set(int(number[place])).solve(g[place], c[place], b[place])
        return torch.from_numpy(x), torch.from_numpy(y)

    @staticmethod
    def setup_context(context: Any, inputs: Any, outputs: Any) -> None:
        context.find_set = inputs[0]
        context.save_for_backward(*inputs[1:4], *outputs)
        context.save_for_forward(*inputs[1:4], *outputs)

    @staticmethod
    def jvp(context: Any, *tangents: Any) -> Any:
        (number, H, A, x, y), (dH, dA, dg, dc, db) = context.saved_tensors, tangents[2:7]
        sides = dg + _times(dH, x) - _times(dA.mT, y), dc - _times(dA, x), db
        return SolveEquations.apply(context.find_set, number, H, A, *sides, None, None)

    @staticmethod
    def backward(context: Any, dl_dx: Any, dl_dy: Any) -> Any:
        number, H, A, x, y = context.saved_tensors
        sides = dl_dx, dl_dy, torch.zeros_like(x)
        u, v = SolveEquations.apply(context.find_set, number, H, A, *sides, None, None)
        rules: tuple[Callable[[], Any], ...] = (
            lambda: _outer(u, x),
            lambda: -_outer(y, u) - _outer(v, x),
            lambda: u,
            lambda: v,
            lambda: _times(H, u) + dl_dx - _times(A.mT, v),  # which is zero where b is unused
        )
        wanted = zip(rules, context.needs_input_grad[2:7], strict=True)
        return None, None, *(rule() if needed else None for rule, needed in wanted), None, None

    @staticmethod
    def vmap(info: Any, dimensions: Any, *arguments: Any) -> Any:
        return SolveEquations.apply(*_with_mapped_first(info, dimensions, arguments)), (0, 0)

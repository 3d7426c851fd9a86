"""A kept Vertex beside DAQP, HiGHS and cvxpylayers, all called from Python."""

from __future__ import annotations

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import argparse
from collections.abc import Callable
from pathlib import Path
from time import perf_counter
from typing import Any

import daqp
import highspy
import numpy as np
from problems import from_folder

import cro_py
from cro_py.adapters import highs


def timed(call: Callable[..., object], *arguments: Any, **keywords: Any) -> float:
    start = perf_counter()
    call(*arguments, **keywords)
    return perf_counter() - start


def report(title: str, ratios: dict[str, float]) -> None:
    worst, mean = min(ratios, key=ratios.__getitem__), np.exp(np.log([*ratios.values()]).mean())
    print(f"{title}: {mean:.1f}x over {len(ratios)}; least {ratios[worst]:.2f}x ({worst})")


def frontier(n: int) -> None:
    rng, steps = np.random.default_rng(n), np.linspace(0, 1, 200)
    loadings, returns = rng.normal(size=(n, 5)), rng.uniform(0, 0.2, n)
    H, ones = 0.01 * loadings @ loadings.T + np.diag(rng.uniform(0.01, 0.1, n)), np.ones((1, n))
    problem = cro_py.Problem(H, 0 * returns, ones, 1, 1, 0, 0.1)
    costs, ours, theirs = [-t * returns for t in steps], [], []
    for _ in range(9):
        vertex, model = cro_py.Vertex(problem, cro_py.solve(problem)), daqp.Model()
        sense = np.r_[np.zeros(n), 5].astype(np.intc)
        model.setup(H, costs[0], ones, np.r_[problem.x_u, 1], np.r_[problem.x_l, 1], sense)
        model.solve()
        start = perf_counter()
        for g in costs:
            vertex.update(g=g)
        ours.append(perf_counter() - start)
        for g in costs:
            model.update(f=g)
            x = model.solve()[0]
        theirs.append(perf_counter() - start - ours[-1])
        np.testing.assert_allclose(x, vertex.result.x, atol=1e-5)
    mine, other = (1e6 * min(times) / len(steps) for times in (ours, theirs))
    print(f"frontier of {n}: {mine:.0f} us an update; DAQP takes {other / mine:.2f}x that")


def hot_highs(vertex: cro_py.Vertex) -> Any:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.passModel(highs.to_model(vertex.problem))
    solver.setBasis(highs.to_basis(vertex.result))
    solver.run()
    return solver


def hot_start_ratio(problem: cro_py.Problem, result: cro_py.Result, of_cost: bool) -> float | None:
    """Changes of up to 1% in each entry. Those that leave no solution are not counted."""
    vertex, rng = cro_py.Vertex(problem, result), np.random.default_rng(0)
    solver, ours, theirs = hot_highs(vertex), 0.0, 0.0
    entries = np.arange(problem.n if of_cost else problem.m, dtype=np.int32)
    for _ in range(8):
        factor = 1 + 0.01 * rng.uniform(-1, 1, len(entries))
        data = {k: factor * getattr(problem, k) for k in (["g"] if of_cost else ["c_l", "c_u"])}
        try:
            ours += timed(vertex.update, **data)
        except (cro_py.InfeasibleError, cro_py.UnboundedError):
            continue
        change = solver.changeColsCost if of_cost else solver.changeRowsBounds
        theirs += timed(change, len(entries), entries, *data.values()) + timed(solver.run)
    return theirs / ours if ours else None


def on_folder(folder: Path, largest: int) -> None:
    titles = "HiGHS's hot start, g", "HiGHS's hot start, bounds", "HiGHS's ranging", "crossover"
    ratios: dict[str, dict[str, float]] = {title: {} for title in titles}
    for name, problem, start in from_folder(folder, "ipm"):
        if problem.n + problem.m > largest:
            continue
        result = cro_py.crossover(problem, *start) if start else cro_py.solve(problem)
        vertex = cro_py.Vertex(problem, result)
        if problem.H.nnz == 0:
            for title, of_cost in zip(titles, (True, False), strict=False):
                if ratio := hot_start_ratio(problem, result, of_cost):
                    ratios[title][name] = ratio
            ratios[titles[2]][name] = timed(hot_highs(vertex).getRanging) / timed(vertex.ranges)
        elif start:
            crossing = min(timed(cro_py.crossover, problem, *start) for _ in range(2))
            ratios[titles[3]][name] = crossing / min(
                timed(vertex.gradient, result.x) for _ in "abc"
            )
    for title, found in ratios.items():
        if found:
            report(title + (" over gradient" if title == "crossover" else " over ours"), found)


def layer(n: int = 100, m: int = 50, batch: int = 16) -> None:
    import cvxpy as cp
    import torch
    from cvxpylayers.torch import CvxpyLayer

    from cro_py.adapters.torch import QPLayer

    torch.set_num_threads(1)
    rng = np.random.default_rng(0)
    root, A = rng.normal(size=(n, n)) / n**0.5 + np.eye(n), rng.normal(size=(m, n))
    x, g, b = cp.Variable(n), cp.Parameter(n), cp.Parameter(m)
    model = cp.Problem(cp.Minimize(cp.sum_squares(root @ x) / 2 + g @ x), [A @ x <= b])
    peer, ours = CvxpyLayer(model, parameters=[g, b], variables=[x]), QPLayer()
    H, rows = torch.tensor(root.T @ root), torch.tensor(A)
    seconds = np.zeros(2)
    for _ in range(3):  # each batch is unrelated to the last, so the warm start helps little
        drawn = rng.normal(size=(batch, n)), rng.random((batch, m))
        cost, bound = (torch.tensor(part, requires_grad=True) for part in drawn)
        start = perf_counter()
        ours(H, cost, rows, None, bound).sum().backward()
        middle = perf_counter()
        peer(cost, bound)[0].sum().backward()
        seconds += middle - start, perf_counter() - middle
    print(f"layer: cvxpylayers takes {seconds[1] / seconds[0]:.1f}x our time")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="model or .npz files")
    parser.add_argument("--largest", type=int, default=15000, help="the limit on n + m")
    parser.add_argument("--layer", action="store_true", help="needs torch and cvxpylayers")
    args = parser.parse_args()
    for n in (50, 200):
        frontier(n)
    if args.folder:
        on_folder(args.folder, args.largest)
    if args.layer:
        layer()


if __name__ == "__main__":
    main()

"""Model files as other programs write and read them."""

import shutil
import subprocess
from dataclasses import dataclass

import highspy
import numpy as np
import pytest

import cro_py
from cro_py.adapters import highs

INF = np.inf


@dataclass
class Model:
    """It minimises `sign` times its objective."""

    names: list
    row_names: list
    H: np.ndarray
    g: np.ndarray
    A: np.ndarray
    c_l: np.ndarray
    c_u: np.ndarray
    x_l: np.ndarray
    x_u: np.ndarray
    offset: float = 0.0
    sign: float = 1.0

    @classmethod
    def of(cls, problem, names, row_names, maximizes):
        sign, bounds = -1 if maximizes else 1, (problem.c_l, problem.c_u, problem.x_l, problem.x_u)
        H, A = sign * problem.H.toarray(), problem.A.toarray()
        return cls(names, row_names, H, sign * problem.g, A, *bounds, sign * problem.offset, sign)

    def rows(self):
        return zip(
            self.row_names, self.A.tolist(), self.c_l.tolist(), self.c_u.tolist(), strict=True
        )

    def columns(self):
        """With None for no bound."""
        bounds = ([v if np.isfinite(v) else None for v in b.tolist()] for b in (self.x_l, self.x_u))
        return zip(self.names, *bounds, strict=True)

    def objective(self, x):
        squares = [self.H[i, j].item() / 2 * x[i] * x[j] for i, j in np.argwhere(self.H)]
        return sum([*squares, dot(self.g.tolist(), x)])


def dot(factors, x):
    return sum(factor * v for factor, v in zip(factors, x, strict=True) if factor)


def read_by_us(path):
    problem = cro_py.read(path, relax=True)
    maximizes = problem.sense == "maximize"
    return Model.of(problem, problem.variable_names, problem.row_names, maximizes), problem.notes


def quiet_highs():
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    return solver


def read_by_highs(path):
    solver = quiet_highs()
    if solver.readModel(str(path)) == highspy.HighsStatus.kError or solver.getNumCol() == 0:
        return None
    lp, problem = solver.getLp(), highs.to_problem(solver, relax=True)
    return Model.of(problem, lp.col_names_, lp.row_names_, lp.sense_ == highspy.ObjSense.kMaximize)


def glpsol(*arguments):
    if not shutil.which("glpsol"):
        pytest.skip("there is no glpsol")
    return subprocess.run(["glpsol", "--check", *arguments], capture_output=True).returncode == 0


def read_by_glpk(path):
    """By way of GLPK's own plain format."""
    if not glpsol("--lp", path, "--wglp", plain := path.with_suffix(".glp")):
        return None
    (_, _, sense, m, n, _), *lines = map(str.split, plain.read_text().splitlines())
    m, n = int(m), int(n)
    A, names = np.zeros((m + 1, n + 1)), {"i": [""] * m, "j": [""] * n}
    bounds = {"i": np.zeros((m, 2)), "j": np.full((n, 2), [0, INF])}
    for kind, *words in lines:
        if kind == "a":
            A[int(words[0]), int(words[1])] = float(words[2])
        elif kind == "n" and words[0] in names:
            names[words[0]][int(words[1]) - 1] = words[2]
        elif kind in bounds:
            shape, *ends = [word for word in words[1:] if word not in ("c", "i")]
            low, high = float(*ends[:1] or [0]), float(*ends[-1:] or [1])
            bounds[kind][int(words[0]) - 1] = (
                -INF if shape in "fu" else low,
                INF if shape in "fl" else high,
            )
    data = np.zeros((n, n)), A[0, 1:], A[1:, 1:], *bounds["i"].T, *bounds["j"].T, A[0, 0]
    return Model(names["j"], names["i"], *data, -1 if sense == "max" else 1)


def write_by_highs(model, path):
    bounds = model.c_l, model.c_u, model.x_l, model.x_u
    whole = highs.to_model(cro_py.Problem(model.H, model.g, model.A, *bounds, offset=model.offset))
    whole.lp_.col_names_, whole.lp_.row_names_ = model.names, model.row_names
    whole.lp_.sense_ = highspy.ObjSense(int(model.sign))
    solver = quiet_highs()
    solver.passModel(whole)
    solver.writeModel(str(path))


def write_by_glpk(model, path):
    table = np.block([[model.offset, model.g], [np.zeros((len(model.A), 1)), model.A]])
    entries = [f"a {i} {j} {table[i, j]:.17g}" for i, j in np.argwhere(table)]
    sense, sizes = "min" if model.sign > 0 else "max", (*model.A.shape, np.count_nonzero(model.A))
    lines = ["p lp {} {} {} {}".format(sense, *sizes)]
    for kind, names, lower, upper in (
        ("i", model.row_names, model.c_l, model.c_u),
        ("j", model.names, model.x_l, model.x_u),
    ):
        for k, (name, low, high) in enumerate(zip(names, lower, upper, strict=True), 1):
            shape = "s" if low == high else "fuld"[2 * int(low > -INF) + int(high < INF)]
            ends = " ".join(f"{end:.17g}" for end in sorted({low, high}) if np.isfinite(end))
            lines += [f"{kind} {k} {shape} {ends}".strip(), f"n {kind} {k} {name}"]
    (plain := path.with_suffix(".glp")).write_text("\n".join([*lines, *entries, "e\n"]))
    assert glpsol("--glp", plain, "--wlp" if path.suffix == ".lp" else "--wfreemps", path)


def write_by_pulp(model, path):
    import pulp

    problem = pulp.LpProblem("random", int(model.sign))
    x = [problem.add_variable(*column) for column in model.columns()]
    problem += model.objective(x)
    for name, factors, low, high in model.rows():
        if low == high:
            problem += dot(factors, x) == low, name
        if -INF < low < high:
            problem += dot(factors, x) >= low, name
        if low < high < INF:
            problem += dot(factors, x) <= high, name + "_" * (low > -INF)
    (problem.writeLP if path.suffix == ".lp" else problem.writeMPS)(path)


def write_by_pyomo(model, path):
    import pyomo.environ as pyomo

    whole = pyomo.ConcreteModel()
    x = [pyomo.Var(bounds=column[1:]) for column in model.columns()]
    for j, name in enumerate(model.names):  # its spellings must differ too
        whole.add_component(name if name.isalpha() and name.isascii() else f"{j}{name}", x[j])
    whole.goal = pyomo.Objective(expr=model.objective(x) + model.offset, sense=int(model.sign))
    whole.limit = pyomo.Constraint(pyomo.Any)
    for name, factors, low, high in model.rows():
        whole.limit[len(whole.limit), name] = low, dot(factors, x), high
    whole.write(str(path), io_options={"symbolic_solver_labels": True})


def write_by_linopy(model, path):
    import linopy

    whole = linopy.Model()
    columns = zip(model.x_l, model.x_u, model.names, strict=True)
    x = [whole.add_variables(low, high, name=name) for low, high, name in columns]
    whole.add_objective(model.objective(x), sense="min" if model.sign > 0 else "max")
    for name, factors, low, high in model.rows():
        for relation, side in [("=", low)] if low == high else [(">=", low), ("<=", high)]:
            if np.isfinite(side):
                whole.add_constraints(dot(factors, x), relation, side, name=f"{name} {relation[0]}")
    whole.to_file(path, explicit_coordinate_names=True, progress=False)

"""optlang's variables, constraints, objectives and settings. While a constraint or an objective is
in a model, its coefficients are the truth, and its symbolic expression is made on demand."""

from __future__ import annotations

import math
from typing import Any

from optlang import interface, symbolics
from optlang.expression_parsing import parse_optimization_expression

_TOLERANCES = {"feasibility": 1e-7, "optimality": 1e-7, "integrality": 1e-6}


class Variable(interface.Variable):  # type: ignore[misc]
    """A variable. `primal` and `dual` are NaN after a solve that found no solution."""

    @interface.Variable.type.setter  # type: ignore[untyped-decorator]
    def type(self, value: str) -> None:
        interface.Variable.type.fset(self, value)
        if self.problem is not None:
            self.problem._reshaped()

    def _get_primal(self) -> float | None:
        return self.problem._number("x", self)  # type: ignore[no-any-return]

    @property
    def dual(self) -> float | None:
        """The reduced cost in the last solve."""
        return None if self.problem is None else self.problem._number("z", self)


class _Terms:
    """What constraints and objectives share. optlang's operators assign to `_expression`."""

    problem: Any
    _linear: dict[Any, float]
    _products: dict[tuple[Any, Any], float] = {}  # noqa: RUF012
    _constant = 0.0
    _symbolic: Any = None

    @property
    def _expression(self) -> Any:
        if self._symbolic is None:
            real = symbolics.Real
            terms = [symbolics.mul((real(value), v)) for v, value in self._linear.items() if value]
            self._symbolic = symbolics.add(terms)
            for (u, v), value in self._products.items():
                self._symbolic += value * u * v
            if self._constant:
                self._symbolic += self._constant
        return self._symbolic

    @_expression.setter
    def _expression(self, expression: Any) -> None:
        if self.problem is not None:
            self._read(self.problem, expression)
        self._symbolic = expression

    def _read(self, model: Any, expression: Any) -> None:
        raise NotImplementedError

    def _model(self) -> Any:
        if self.problem is None:
            raise ValueError(f"this {type(self).__name__.lower()} is in no model")
        self.problem.update()
        return self.problem

    def _forget(self, variables: set[Any]) -> None:
        for variable in (gone := variables & self._linear.keys()):
            del self._linear[variable]
        products = {
            pair: value for pair, value in self._products.items() if variables.isdisjoint(pair)
        }
        if gone or len(products) < len(self._products):
            self._products, self._symbolic = products, None

    def _set(self, model: Any, coefficients: dict[Any, float]) -> None:
        changed = {model._own(v): float(value) for v, value in coefficients.items()}
        for variable, value in changed.items():
            if value:
                self._linear[variable] = value
            else:
                self._linear.pop(variable, None)
        self._symbolic = None

    def get_linear_coefficients(self, variables: Any) -> dict[Any, float]:
        """The coefficient of each of these variables."""
        model = self._model()
        return {v: self._linear.get(model._variables.get(v.name), 0.0) for v in variables}


class Constraint(_Terms, interface.Constraint):  # type: ignore[misc]
    """A linear constraint. `primal` and `dual` are NaN after a solve that found no solution."""

    _INDICATOR_CONSTRAINT_SUPPORT = False

    def __init__(self, expression: Any, sloppy: bool = False, **keywords: Any) -> None:
        self._linear = {}
        super().__init__(expression, sloppy=sloppy, **keywords)
        if not (sloppy or self.is_Linear):
            raise ValueError(f"cro takes only linear constraints, and {self} is not")

    def _read(self, model: Any, expression: Any) -> None:
        constant, linear, _ = parse_optimization_expression(self, expression=expression)
        self._linear = {model._adopt(v): float(linear[v]) for v in sorted(linear, key=_name)}
        self._constant, self._symbolic = constant, None
        model._reshaped()

    def _bounds(self) -> tuple[float, float]:
        lower, upper = bounds_of(self)
        return lower - self._constant, upper - self._constant

    @interface.Constraint.lb.setter  # type: ignore[untyped-decorator]
    def lb(self, value: float | None) -> None:
        interface.Constraint.lb.fset(self, value)
        if self.problem is not None:
            self.problem._rebounded(self, self._bounds())

    @interface.Constraint.ub.setter  # type: ignore[untyped-decorator]
    def ub(self, value: float | None) -> None:
        interface.Constraint.ub.fset(self, value)
        if self.problem is not None:
            self.problem._rebounded(self, self._bounds())

    def set_linear_coefficients(self, coefficients: dict[Any, float]) -> None:
        """Give these variables these coefficients. The others keep theirs."""
        self._set(model := self._model(), coefficients)
        model._reshaped()

    @property
    def primal(self) -> float | None:
        """The value of the expression in the last solve."""
        value = None if self.problem is None else self.problem._number("c", self)
        return None if value is None else value + self._constant

    @property
    def dual(self) -> float | None:
        """The shadow price in the last solve."""
        return None if self.problem is None else self.problem._number("y", self)


class Objective(_Terms, interface.Objective):  # type: ignore[misc]
    """A linear or quadratic objective. Its `value` is None after a solve that found no solution."""

    def __init__(self, expression: Any, sloppy: bool = False, **keywords: Any) -> None:
        self._linear = {}
        super().__init__(expression, sloppy=sloppy, **keywords)
        if not (sloppy or self.is_Linear or self.is_Quadratic):
            raise ValueError(
                f"cro takes only linear and quadratic objectives, and {self} is neither"
            )

    def _read(self, model: Any, expression: Any) -> None:
        self._constant, linear, products = _parse_objective(expression)
        self._linear = {model._adopt(v): linear[v] for v in sorted(linear, key=_name)}
        self._products = {(model._adopt(u), model._adopt(v)): k for (u, v), k in products.items()}

    def set_linear_coefficients(self, coefficients: dict[Any, float]) -> None:
        """Give these variables these coefficients. The others keep theirs."""
        self._set(self._model(), coefficients)

    @property
    def value(self) -> float | None:
        """The value in the last solve."""
        if self.problem is None:
            return None
        is_constant = not (self._linear or self._products)
        is_unsolved = self.problem.status is None
        return self._constant if is_constant and is_unsolved else self.problem._objective_value


def _name(variable: Any) -> str:
    return str(variable.name)


def _parse_objective(expression: Any) -> tuple[float, dict[Any, float], dict[Any, float]]:
    """The constant, and the coefficients of the variables and of their pairs."""
    constant, linear, products = 0.0, {}, {}
    for term, coefficient in expression.expand().as_coefficients_dict().items():
        is_square = term.is_Pow and term.args[1] == 2
        factors = term.args[:1] * 2 if is_square else term.args if term.is_Mul else (term,)
        if term.is_Number:
            constant += float(coefficient * term)
        elif len(factors) > 2 or not all(factor.is_Symbol for factor in factors):
            raise ValueError(f"the objective's term {term} is neither linear nor quadratic")
        elif len(factors) == 2:
            products[tuple(factors)] = float(coefficient)
        else:
            linear[term] = float(coefficient)
    return constant, linear, products


def bounds_of(part: Any) -> tuple[float, float]:
    lower, upper = part._lb, part._ub
    return -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper)


def _setting(name: str, allowed: tuple[Any, ...] | None = None) -> property:
    def assign(configuration: Any, value: Any) -> None:
        if allowed is not None and value not in allowed:
            raise ValueError(f"{name} is {value!r}, but must be one of {allowed}")
        configuration._settings[name] = value

    return property(lambda configuration: configuration._settings[name], assign)


class Configuration(interface.MathematicalProgrammingConfiguration):  # type: ignore[misc]
    """`timeout` takes effect, and a `verbosity` of 2 or 3 prints a summary. The other settings are
    only stored: our tolerance is tighter than any that optlang sets."""

    lp_methods = qp_methods = ("auto",)
    lp_method, qp_method = _setting("lp_method", lp_methods), _setting("qp_method", qp_methods)
    presolve = _setting("presolve", (False, True, "auto"))
    verbosity, timeout = _setting("verbosity", (0, 1, 2, 3)), _setting("timeout")

    def __init__(
        self,
        lp_method: str = "auto",
        presolve: bool | str = False,
        verbosity: int = 0,
        timeout: float | None = None,
        qp_method: str = "auto",
        *,
        tolerances: dict[str, float] | None = None,
        problem: Any = None,
    ) -> None:
        # optlang passes on another solver's settings. Its methods are not ours, and some of them
        # write 0 for no time limit.
        self._settings: dict[str, Any] = {"lp_method": "auto", "qp_method": "auto"}
        self._tolerances = _TOLERANCES | (tolerances or {})
        super().__init__(problem)
        self.presolve, self.verbosity, self.timeout = presolve, verbosity, timeout or None

    def _tolerance_functions(self) -> dict[str, Any]:
        def accessors(name: str) -> Any:
            return lambda: self._tolerances[name], lambda value: self._tolerances.update(
                {name: value}
            )

        return {name: accessors(name) for name in _TOLERANCES}

    def __getstate__(self) -> dict[str, Any]:
        return self._settings | {"tolerances": dict(self._tolerances)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Configuration.__init__(self, **state)

"""A bound of 1e19 or more is infinite, unless it is written in digits for a proof."""

import warnings
from fractions import Fraction

import pytest

import cro_py
from cro_py import Problem, prove

K = 10**21 + 1


def test_a_proof_keeps_a_bound_that_is_a_whole_number():
    assert prove(Problem(None, [-1], [[K]], None, [6 * K], None, 50)).objective == -6
    assert prove(Problem(None, [1], [[K]], [6 * K], None, None, 50)).objective == 6
    assert prove(Problem(None, [-1], x_l=0, x_u=10**400)).objective == -(10**400)
    assert prove(Problem(None, [-1], x_l=0, x_u=Fraction(K, 3))).objective == Fraction(-K, 3)


def test_a_proof_says_when_it_crosses_a_float_that_counts_as_infinite():
    crossing = prove(Problem(None, [-1], [[K]], None, [6e21], None, 50))
    assert crossing.objective == -50
    assert "counts as infinite" in crossing.note
    assert prove(Problem(None, [-1], x_l=0, x_u=1e30)).verdict == "unbounded"
    assert not prove(Problem(None, [1], x_l=0, x_u=1e30)).note


def test_solve_says_when_it_crosses_one():
    with pytest.warns(RuntimeWarning, match="counts as infinite, at row 0"):
        result = cro_py.solve(Problem(None, [-1], [[K]], None, [6 * K], None, 50))
    assert result.adjustment == ("infinity", 0, None, None)
    with pytest.raises(cro_py.UnboundedError, match="past the bound"):
        cro_py.solve(Problem(None, [-1], x_l=0, x_u=1e25))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert cro_py.solve(Problem(None, [1], x_l=0, x_u=1e30)).adjustment is None

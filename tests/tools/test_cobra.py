import copy

import cobra
import numpy as np
import pytest
import qpsolvers
from markets import output_of_example
from pages import assert_prints_its_comments
from places import ROOT

from cro_py.adapters import optlang as our_optlang
from cro_py.adapters.optlang import explain

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
TEXTBOOK = cobra.io.read_sbml_model(cobra.__path__[0] + "/data/textbook.xml.gz")
GROWTH = pytest.approx(0.8739215069684301)


@pytest.fixture
def model():
    ours = TEXTBOOK.copy()
    ours.solver = "cro"
    return ours


def test_cobra_analyses():
    theirs = TEXTBOOK.copy()
    ours = theirs.copy()
    ours.solver = "cro"
    wild, reference = cobra.flux_analysis.pfba(ours), cobra.flux_analysis.pfba(theirs)
    assert wild.objective_value == pytest.approx(reference.objective_value)
    assert ours.slim_optimize() == pytest.approx(theirs.slim_optimize())
    for model in (ours, theirs):
        model.reactions.PGI.knock_out()
    assert ours.slim_optimize() == pytest.approx(theirs.slim_optimize())
    assert ours.solver.problem.info.solver is None  # it was an update, and no solve
    assert copy.deepcopy(ours).slim_optimize() == pytest.approx(theirs.slim_optimize())
    linear = (cobra.flux_analysis.moma(m, wild).objective_value for m in (ours, theirs))
    assert next(linear) == pytest.approx(next(linear))
    near = cobra.flux_analysis.moma(ours, wild, linear=False)
    assert ours.problem is our_optlang
    S = cobra.util.create_stoichiometric_matrix(ours)
    lower, upper = np.transpose([r.bounds for r in ours.reactions])
    b, q = np.zeros(len(S)), -wild.fluxes.to_numpy()
    nearest = qpsolvers.solve_qp(np.eye(len(q)), q, A=S, b=b, lb=lower, ub=upper, solver="piqp")
    np.testing.assert_allclose(near.fluxes, nearest, atol=1e-4)
    ours.reactions.ATPM.lower_bound = 1000
    with pytest.warns(UserWarning, match="infeasible"):
        assert ours.optimize().fluxes.isna().all()


def test_a_context_undoes_a_removal(model):
    with model.copy() as changed:
        changed.remove_reactions(["PGI"])
        assert changed.slim_optimize() == pytest.approx(0.863159552)
    assert changed.slim_optimize() == GROWTH


def test_switching_back_sets_no_time_limit(model):
    model.solver = "glpk"
    assert model.solver.configuration.timeout is None
    assert model.slim_optimize() == GROWTH


def test_solutions_agree_with_glpk(model):
    ours, theirs = model.optimize(), TEXTBOOK.optimize()
    np.testing.assert_allclose(
        ours.shadow_prices["atp_c"], theirs.shadow_prices["atp_c"], atol=1e-9
    )
    np.testing.assert_allclose(ours.reduced_costs["ATPM"], theirs.reduced_costs["ATPM"], atol=1e-9)
    loopless = (cobra.flux_analysis.loopless_solution(m).fluxes for m in (model, TEXTBOOK.copy()))
    np.testing.assert_allclose(*loopless, atol=1e-7)


@pytest.mark.parametrize("limits_the_sum", [False, True])
def test_explain_by_reactions(model, limits_the_sum):
    if limits_the_sum:
        both = (v for r in model.reactions[:30] for v in (r.forward_variable, r.reverse_variable))
        model.add_cons_vars(model.problem.Constraint(sum(both), ub=5000))
    explanation, names = explain(model), ["FRD7", "PGI", "ACALD"]
    theirs = cobra.flux_analysis.flux_variability_analysis(model, names, processes=1)
    reactions = model.reactions.get_by_any(names)
    ours = explanation.variability(reactions)
    np.testing.assert_allclose([ours[reaction] for reaction in reactions], theirs, atol=1e-7)
    price = model.optimize().shadow_prices["glc__D_e"]
    assert explanation.prices()[model.metabolites.glc__D_e] == pytest.approx((price, price))


def test_uniqueness_and_a_conflict_are_by_reactions():
    model = TEXTBOOK.copy()
    assert sorted(explain(model).uniqueness().values.names) == ["FRD7", "SUCDi"]
    model.reactions.FRD7.knock_out()
    assert explain(model).uniqueness().x
    model.reactions.ATPM.lower_bound = 200
    assert explain(model).conflict()[model.reactions.EX_glc__D_e].bound == -10
    assert explain(model).repair(soft="ATPM").moved["ATPM"].new == pytest.approx(175)


def test_the_example(tmp_path):
    output = output_of_example("cobra_fluxes.py", tmp_path)
    assert "growth: 0.873922" in output
    assert "full growth: FRD7 SUCDi\n" in output


def test_the_page(tmp_path):
    assert_prints_its_comments(ROOT / "docs" / "cobrapy.md", tmp_path)

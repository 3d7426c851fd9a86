import numpy as np
import pandas as pd
import pypsa
import pytest
from markets import output_of_example
from pages import assert_prints_its_comments
from places import ROOT

from cro_py.adapters import linopy as our_linopy
from cro_py.adapters.linopy import explain

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")


def network():
    net = pypsa.Network(snapshots=range(3))
    net.add("Bus", ["north", "south"])
    net.add("Line", "link", bus0="north", bus1="south", x=0.1, s_nom=30)
    for bus, cost in (("north", 10), ("south", 30)):
        net.add(
            "Generator", bus, bus=bus, p_nom=100, marginal_cost=cost, marginal_cost_quadratic=0.1
        )
    net.add("Load", "town", bus="south", p_set=[20, 50, 90])
    return net


def test_pypsa_prices():
    ours, theirs, seen = network(), network(), []
    status = our_linopy.solve(ours, extra_functionality=lambda _, times: seen.extend(times))
    assert status == theirs.optimize(output_flag=False) == ("ok", "optimal")
    assert seen == [0, 1, 2]
    np.testing.assert_allclose(ours.buses_t.marginal_price, [[14, 14], [16, 34], [16, 42]], 1e-14)
    np.testing.assert_allclose(ours.generators_t.p, theirs.generators_t.p, atol=1e-4)
    assert ours.objective == pytest.approx(theirs.objective)


@pytest.mark.parametrize(
    "solve", [our_linopy.optimize, lambda net: net.optimize(solver_name="cro")]
)
def test_a_load_on_a_mistyped_bus_is_an_error(solve):
    net = network()
    net.add("Load", "lost", bus="suoth", p_set=5)
    with pytest.raises(pypsa.consistency.ConsistencyError, match="lost"):
        solve(net)


def test_arguments_for_the_model():
    net = network()
    our_linopy.optimize(net, create_model={"snapshots": [1], "chunk": None})
    assert net.model.variables["Generator-p"].shape == (1, 2)
    assert our_linopy.optimize(net, create_model=False) == ("ok", "optimal")
    assert net.model.solver_model.solver is None  # it went on from the last vertex


def linear_network():
    net = network()
    net.generators["marginal_cost_quadratic"] = 0.0
    net.loads_t.p_set["town"] = [20.0, 30, 90]
    return net


def test_workflows():
    ours, theirs = linear_network(), linear_network()
    for net, solver in ((ours, "cro"), (theirs, "highs")):
        net.add("Line", "second", bus0="north", bus1="south", x=0.1, s_nom=30)
        net.optimize.optimize_with_rolling_horizon(horizon=2, solver_name=solver)
        net.rolled = net.generators_t.p.copy()
        net.optimize.optimize_security_constrained(solver_name=solver)
    np.testing.assert_allclose(ours.rolled, theirs.rolled, atol=1e-6)
    np.testing.assert_allclose(ours.generators_t.p, theirs.generators_t.p, atol=1e-6)
    ours.add("Generator", "new", bus="south", p_nom_extendable=True, capital_cost=100)
    ours.optimize(solver_name="cro")
    assert ours.optimize.optimize_mga(slack=0.1, sense="max", solver_name="cro")[1] == "optimal"
    assert ours.generators.p_nom_opt["new"] > 0


def test_price_intervals_by_snapshot_and_bus():
    net = linear_network()
    net.snapshot_weightings["objective"] = [1.0, 2, 4]
    net.optimize(solver_name="cro")
    prices = explain(net).prices()
    assert prices.low.index.equals(net.snapshots)
    np.testing.assert_array_equal(prices.low[["north", "south"]], [[10, 10], [10, 10], [10, 30]])
    np.testing.assert_array_equal(prices.high[["north", "south"]], [[10, 10], [10, 30], [10, 30]])


@pytest.mark.parametrize("kind", ["periods", "scenarios"])
def test_price_intervals_have_the_form_of_the_marginal_prices(kind):
    net = network()
    if kind == "periods":
        net.set_investment_periods([2030, 2040])
        net.investment_period_weightings["objective"] = [2.0, 1]
    else:
        net.set_scenarios({"dry": 0.25, "wet": 0.75})
    net.optimize(solver_name="cro", multi_investment_periods=kind == "periods")
    theirs = net.buses_t.marginal_price
    pd.testing.assert_frame_equal(
        explain(net).prices().low, theirs, check_names=False, check_like=True
    )


def test_an_infeasible_hour():
    net = linear_network()
    net.loads_t.p_set.loc[2, "town"] = 150
    assert net.optimize(solver_name="cro") == ("warning", "infeasible")
    assert len(net.model.compute_infeasibilities()) == 3
    assert "Bus-nodal_balance" in explain(net).conflict()
    moved = explain(net).repair(soft="Generator-fix-p-upper").moved["Generator-fix-p-upper"]
    assert moved.new.sel(snapshot=2, name="south") == 120


def test_the_example(tmp_path):
    output = output_of_example("pypsa_dispatch.py", tmp_path)
    assert "the city's price is an interval in hours [1, 2, 3, 4, 8, 22]" in output
    assert "Generator-fix-p-upper[18, gas]  upper  400  470" in output
    assert (tmp_path / "prices.png").exists()


def test_the_page(tmp_path):
    assert_prints_its_comments(ROOT / "docs" / "pypsa.md", tmp_path)

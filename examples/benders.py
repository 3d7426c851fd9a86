"""Benders decomposition: how much plant to build, before the demand and the wind are known.

The master problem chooses capacities, and has one variable for each scenario's running cost. Each
round solves every scenario at those capacities, and its multipliers give the master a new row.
"""

import matplotlib.pyplot as plt
import numpy as np

import cro_py

PLANTS, SCENARIOS, BLACKOUT = 8, 40, 300.0
rng = np.random.default_rng(0)
building_cost, fuel_cost = np.linspace(30, 4, PLANTS), np.geomspace(2, 120, PLANTS)
demand = rng.uniform(50, 150, SCENARIOS)
available = rng.uniform(0.4, 1, (SCENARIOS, PLANTS))  # the share of each plant that can run

# One scenario: the output of each plant, and the demand that goes unmet.
dispatch = cro_py.Vertex(
    cro_py.Problem(None, [*fuel_cost, BLACKOUT], np.ones((1, PLANTS + 1)), 0, None, x_l=0)
)
master_cost = np.r_[building_cost, np.full(SCENARIOS, 1 / SCENARIOS)]
master = cro_py.Vertex(cro_py.Problem(None, master_cost, x_l=0))

lower_bounds: list[float] = []
upper_bounds: list[float] = []
while True:
    capacity = master.result.x[:PLANTS]
    costs, slopes = np.empty(SCENARIOS), np.empty((SCENARIOS, PLANTS))
    for s in range(SCENARIOS):
        result = dispatch.update(c_l=demand[s], x_u=[*available[s] * capacity, np.inf])
        costs[s] = result.objective
        slopes[s] = np.minimum(result.z[:PLANTS], 0) * available[s]  # z < 0 is an upper bound's
    lower_bounds.append(master.result.objective)
    upper_bounds.append(min([building_cost @ capacity + costs.mean(), *upper_bounds]))
    if upper_bounds[-1] - lower_bounds[-1] <= 1e-9 * upper_bounds[-1]:
        break
    # running cost of s >= costs[s] + slopes[s] @ (new capacity - capacity)
    master.add_rows(np.hstack([-slopes, np.eye(SCENARIOS)]), c_l=costs - slopes @ capacity)

print(f"the bounds meet at {upper_bounds[-1]:.2f}, after {len(upper_bounds)} rounds")
print("capacities:", capacity.round(1))

rounds = range(1, len(upper_bounds) + 1)
plt.plot(rounds, upper_bounds, "o-", label="upper bound: the best plan so far")
plt.plot(rounds, lower_bounds, "o-", label="lower bound: the master problem")
plt.ylim(0, 3 * upper_bounds[-1])
plt.xlabel("round")
plt.ylabel("expected cost")
plt.legend()
plt.savefig("benders.png")

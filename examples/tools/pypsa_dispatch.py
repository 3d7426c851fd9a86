"""A day's dispatch of two regions in PyPSA: its price intervals, and an hour that cannot be met."""

import logging

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pypsa

from cro_py.adapters.linopy import explain  # the import also registers solver_name="cro"

logging.disable(logging.WARNING)
hours = np.arange(24)
demand = np.round(560 - 250 * np.cos((hours - 3) * np.pi / 12), -2)
network = pypsa.Network(snapshots=hours)
network.add("Bus", ["coast", "city"])
network.add("Line", "corridor", bus0="coast", bus1="city", x=0.1, s_nom=500)
network.add("Generator", "wind", bus="coast", p_nom=500, p_max_pu=np.where(hours < 5, 0.6, 0.2))
network.add("Generator", "coal", bus="coast", p_nom=700, marginal_cost=25)
network.add("Generator", "gas", bus="city", p_nom=400, marginal_cost=60)
network.add("Load", "homes", bus="city", p_set=demand)
network.optimize(solver_name="cro", log_to_console=False, include_objective_constant=False)

# Where a limit is just reached, one MWh more costs more than one MWh less saves.
prices: pd.DataFrame = explain(network).prices()
low, high = prices.low.city, prices.high.city
print("the city's price is an interval in hours", hours[low < high].tolist())
plt.fill_between(hours, low, high, step="mid", alpha=0.3, label="every optimal price")
plt.step(hours, network.buses_t.marginal_price.city, where="mid", label="the price reported")
plt.xlabel("hour")
plt.ylabel("price in the city, per MWh")
plt.legend()
plt.savefig("prices.png")

network.loads_t.p_set.loc[18, "homes"] = 970
print(*network.optimize(solver_name="cro", log_to_console=False, include_objective_constant=False))
shortage = explain(network)
print(shortage.conflict())
print(shortage.repair(soft="Generator-fix-p-upper"))

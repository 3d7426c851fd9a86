"""A day's dispatch of two regions in PyPSA, with quadratic costs. It plots the prices."""

import logging

import numpy as np
import pypsa

from cro_py.adapters.linopy import optimize

logging.disable(logging.WARNING)
hours = np.arange(24)
network = pypsa.Network(snapshots=hours)
network.add("Bus", ["coast", "city"])
network.add("Line", "corridor", bus0="coast", bus1="city", x=0.1, s_nom=400)
wind = 0.5 + 0.4 * np.cos(hours / 4)
network.add("Generator", "wind", bus="coast", p_nom=600, p_max_pu=wind)
for name, bus, cost, rise in (("coal", "coast", 25, 0.02), ("gas", "city", 45, 0.05)):
    network.add(
        "Generator", name, bus=bus, p_nom=700, marginal_cost=cost, marginal_cost_quadratic=rise
    )
network.add("StorageUnit", "battery", bus="city", p_nom=60, max_hours=3, efficiency_store=0.9)
network.add("Load", "homes", bus="city", p_set=520 - 250 * np.cos((hours - 4) * np.pi / 12))

print(*optimize(network))
prices = network.buses_t.marginal_price
print(f"the prices are equal in {sum(np.isclose(prices.coast, prices.city, 1e-14, 0))} of 24 hours")
axes = prices.plot(drawstyle="steps-mid", xlabel="hour", ylabel="price per MWh")
axes.figure.savefig("prices.png")

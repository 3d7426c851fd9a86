"""The exact corner portfolios of an efficient frontier. Usage: frontier.py [PLOT.png]"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import cro_py

rng = np.random.default_rng(1)
loadings, returns = rng.normal(size=(12, 3)), rng.uniform(0.02, 0.15, 12)
covariance = 0.01 * loadings @ loadings.T + np.diag(rng.uniform(0.01, 0.05, 12))

# Minimise risk - appetite * return. Between corners, the weights are linear in the appetite.
problem = cro_py.Problem(covariance, A=np.ones((1, 12)), c_l=1, c_u=1, x_l=0)
vertex = cro_py.Vertex(problem, cro_py.solve(problem))
appetite, corners = 0.0, [vertex.result.x]
while np.isfinite(reach := vertex.derivative(g=-returns).reach):
    appetite += reach
    corners.append(vertex.update(g=-appetite * returns).x)
    print(f"appetite {appetite:7.4f}: {np.count_nonzero(corners[-1]):2} assets")
print(f"{len(corners)} corners, ending with all in asset {corners[-1].argmax()}")


def risk_and_return(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.sqrt(((weights @ covariance) * weights).sum(axis=1)), weights @ returns


figure, axes = plt.subplots()
between = np.vstack([np.linspace(corners[k], corners[k + 1]) for k in range(len(corners) - 1)])
axes.plot(*risk_and_return(between))
axes.plot(*risk_and_return(np.array(corners)), "o", label="corner portfolios")
axes.set(xlabel="standard deviation", ylabel="expected return")
axes.legend()
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "frontier.png")

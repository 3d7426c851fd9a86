"""Column generation for cutting stock: meet orders for narrow rolls from the fewest wide ones.

Each variable is a pattern of cuts. There are too many to list, so the multipliers of the orders
price them, and a knapsack problem finds the pattern that is worth adding.
"""

import numpy as np

import cro_py

ROLL = 100
widths = np.array([45, 36, 31, 27, 14, 9])
orders = np.array([97, 610, 395, 150, 211, 320])


def most_valuable_pattern(prices: np.ndarray) -> np.ndarray:
    """The best pattern for each width of roll follows from those for the narrower ones."""
    pieces = np.eye(len(widths), dtype=int)
    best = [np.zeros(len(widths), int)]
    for roll in range(1, ROLL + 1):
        fitting = [
            best[roll - width] + pieces[i] for i, width in enumerate(widths) if width <= roll
        ]
        best.append(max([best[-1], *fitting], key=lambda pattern: pattern @ prices))
    return best[-1]


patterns = list(np.diag(ROLL // widths))  # at first, each roll is cut to one width
vertex = cro_py.Vertex(cro_py.Problem(None, np.ones(len(patterns)), patterns, orders, None, x_l=0))
print(f"with one width to a roll: {vertex.result.objective:.2f} rolls")

while (pattern := most_valuable_pattern(vertex.result.y)) @ vertex.result.y > 1 + 1e-12:
    patterns.append(pattern)
    vertex.add_variables(g=1, A=pattern, x_l=0)

print(f"with {len(patterns) - len(widths)} more patterns: {vertex.result.objective:.2f} rolls")
for pattern, rolls in zip(patterns, vertex.result.x, strict=True):
    if rolls != 0:  # a vertex has exact zeros
        print(f"{rolls:7.2f} rolls cut to {np.repeat(widths, pattern)}")

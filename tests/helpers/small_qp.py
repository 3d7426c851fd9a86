"""A QP with an equality, ranges, bounds and a degenerate optimum."""

import numpy as np
import scipy.sparse as sp

# The optimum X has the equality, the top of the first range and its double, the bottom of the last
# range, and a lower and an upper bound active.
P = sp.csc_matrix(np.eye(5) * 2 + np.eye(5, k=1) + np.eye(5, k=-1))
X = np.array([0.0, 3, 1, 2, -1])
A, B = sp.csc_matrix([[1.0, 1, 1, 1, 1]]), np.array([5.0])
G = sp.csc_matrix([[0.0, 0, 1, 1, 0], [0, 0, 2, 2, 0], [0, 0, 1, 0, -1]])
H_L, H_U = np.array([1.0, -np.inf, 2]), np.array([3.0, 6, 7])
X_L, X_U = np.array([0.0, -9, -9, -np.inf, -9]), np.array([9.0, 3, 9, 9, np.inf])
Q = A.T @ [2.0] + G.T @ [-1.0, -1, 4] + np.array([1, -2, 0, 0, 0]) - P @ X
ROWS = sp.vstack([A, G, sp.eye(5)], format="csc")
LOWER, UPPER = np.r_[B, H_L, X_L], np.r_[B, H_U, X_U]

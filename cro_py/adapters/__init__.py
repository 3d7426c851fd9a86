"""One module for each outside package: clarabel, cvxpy, highs, osqp, piqp and qpsolvers."""

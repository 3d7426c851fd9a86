"""One module for each outside package.

Solvers whose points we start from: clarabel, highs, osqp and piqp.
Tools that we solve for: cvxpy, linopy, optlang, pulp, pyomo, qpsolvers, scipy and torch.
"""

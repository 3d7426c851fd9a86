"""Hand HiGHS an optimal basis, so that it can re-solve a changed model in a few iterations."""

import highspy
import numpy as np

import cro_py
from cro_py.adapters import highs

rng = np.random.default_rng(0)
A = rng.random((60, 150)) * (rng.random((60, 150)) < 0.2)
problem = cro_py.Problem(g=rng.random(150), A=A, c_l=1, x_l=0)

solver = highspy.Highs()
solver.setOptionValue("output_flag", False)
solver.passModel(highs.to_model(problem))

solver.setBasis(highs.to_basis(cro_py.solve(problem)))
solver.run()
print("iterations from our basis:", solver.getInfo().simplex_iteration_count)

solver.changeRowBounds(0, 3.0, highspy.kHighsInf)
solver.run()
print("iterations after a change:", solver.getInfo().simplex_iteration_count)

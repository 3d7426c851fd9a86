import numpy as np
from skfolio.optimization import MeanRisk

import cro_py.adapters.cvxpy  # noqa: F401


def test_a_portfolio_with_exact_zeros():
    returns = (
        np.random.default_rng(0).normal(0.001, 0.01, (200, 30)) + np.linspace(0, 0.01, 200)[:, None]
    )
    cvar = MeanRisk().risk_measure.CVAR
    ours, theirs = (MeanRisk(risk_measure=cvar, solver=s).fit(returns) for s in ("CRO", "CLARABEL"))
    np.testing.assert_allclose(ours.weights_, theirs.weights_, atol=1e-5)
    assert (ours.weights_ == 0).any()

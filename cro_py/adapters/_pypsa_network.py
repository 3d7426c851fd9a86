"""What PyPSA adds to a linopy model: prices per unit of energy, by snapshot and bus."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ._modelling.explanation import Explanation
from ._modelling.follower import Follower
from ._modelling.statement import Statement


def _snapshots(network: Any) -> Any:
    """Those of the model, as the network indexes them."""
    if (window := getattr(network.optimize, "_window", None)) is not None:
        return window.network_index
    return network.model.parameters.snapshots.to_index()


def _hours(network: Any, snapshots: Any) -> Any:
    """How much each snapshot counts in the objective."""
    hours = network.snapshot_weightings.objective
    if network._multi_invest:
        hours = hours.mul(network.investment_period_weightings.objective, level=0, axis=0)
    return hours.loc[snapshots].to_numpy()


class NetworkExplanation(Explanation):
    """As an Explanation, but `prices()` with no argument is the table of the buses."""

    def __init__(
        self,
        network: Any,
        statement: Statement,
        follower: Follower,
        fix_integers: bool,
        options: dict[str, Any],
    ) -> None:
        super().__init__(statement, follower, fix_integers, options)
        self._balances = [name for name in network.model.constraints if "nodal_balance" in name]
        self._buses, self._snapshots = network.buses.index, _snapshots(network)
        self._hours = _hours(network, self._snapshots)

    def prices(self, *things: Any) -> Any:
        """With no argument, a DataFrame whose parts `.low` and `.high` each have the form and the
        units of `buses_t.marginal_price`. With `things` it is as `Explanation.prices`."""
        if things:
            return super().prices(*things)
        table = super().prices(self._balances)
        intervals = [table[name] for name in self._balances if name in table]
        ends = {
            end: pd.concat([self._frame(getattr(interval, end)) for interval in intervals], axis=1)
            for end in ("low", "high")
        }
        frames = {end: frame.reindex(columns=self._buses) for end, frame in ends.items()}
        return pd.concat(frames, axis=1)

    def _frame(self, prices: Any) -> Any:
        others = sorted((d for d in prices.dims if d != "snapshot"), key=lambda d: d != "scenario")
        indexes = [prices.get_index(dimension) for dimension in others]
        columns = indexes[0] if len(others) == 1 else pd.MultiIndex.from_product(indexes)
        values = np.reshape(prices.transpose("snapshot", *others).values, (len(self._hours), -1))
        return pd.DataFrame(values / self._hours[:, None], self._snapshots, columns)

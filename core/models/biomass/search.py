"""The best catch from one stock, given what each escapement is worth later.

The catch and the escapement add up to `supply`: see `model.supply`.
"""

import numpy as np

from core.arrays import Floats
from core.models.biomass.curves import between, place
from core.models.biomass.model import Economy, cost_scale, profit
from core.numerics.compiled import inner


@inner
def lowest_node(economy: Economy, nodes: Floats, stock: float, supply: float) -> int:
    """The first node that the gear can fish `stock` down to."""
    cell, across = place(nodes, max((1 - economy.selectivity) * stock + (supply - stock), 0.0))
    return cell + 1 if across > 0 else cell


@inner
def _peak_in_cell(
    economy: Economy, scale: float, stock: float, supply: float,
    start: float, end: float, rise: float, bend: float,
) -> float:  # fmt: skip
    """The catch that leaves between `start` and `end` and whose last fish just pays, or -1."""
    power, width = 1 / economy.effort_elasticity, end - start
    low, high = max(0.0, supply - end), min(economy.selectivity * stock, supply - start)
    if power > 1 and scale > 0:
        # The closed forms for the cell's steepest and flattest slopes bracket even a tiny catch.
        least = max(economy.price - (rise + abs(bend)) / width, 0.0) / (scale * power)
        most = max(economy.price - (rise - abs(bend)) / width, 0.0) / (scale * power)
        low, high = max(low, least ** (1 / (power - 1))), min(high, most ** (1 / (power - 1)))
    if low >= high:
        return low if low == high else -1.0
    catch, gain_low, gain_high = low, 0.0, 0.0
    for step in range(5):  # the two ends, then false position
        slope = (rise + (1 - 2 * (supply - catch - start) / width) * bend) / width
        gain = economy.price - slope - (scale * power * catch ** (power - 1) if scale else 0.0)
        if economy.search_cost:
            gain -= economy.search_cost / (stock - catch)
        if step == 0:
            catch, gain_low = high, gain
            continue
        if step > 1 and gain > 0:
            low, gain_low = catch, gain
        else:
            high, gain_high = catch, gain
        if not gain_low > 0 > gain_high:
            return high if gain_high >= 0 else low
        catch = low + (high - low) * gain_low / (gain_low - gain_high)
    return catch


@inner
def best_catch(
    economy: Economy, nodes: Floats, later: Floats, bends: Floats,
    stock: float, supply: float, profits: Floats,
) -> tuple[float, float]:  # fmt: skip
    """The best catch and its worth. `profits` has an entry for each node up to `supply`.

    Every node is tried, as value has several peaks; then the cells beside the best one, and that of
    the smallest catches, on which a barely profitable fishery lives. A tie goes to the smaller
    catch.
    """
    node, most = len(profits) - 1, -np.inf
    for j in range(np.uint64(lowest_node(economy, nodes, stock, supply)), np.uint64(len(profits))):
        if profits[j] + later[j] >= most:
            node, most = np.int64(j), profits[j] + later[j]  # type: ignore[assignment]
    best, scale = supply - nodes[node], cost_scale(economy, stock)
    last = place(nodes, supply * (1 - 1e-12))[0]
    for trial in range(5):
        catch = 0.0 if trial == 0 else min(economy.selectivity * stock, supply)
        if trial >= 2:
            cell = node - 3 + trial if trial < 4 else last
            if cell < 0 or (trial < 4 and cell >= last):
                continue
            rise = later[cell + 1] - later[cell]
            catch = _peak_in_cell(
                economy, scale, stock, supply, nodes[cell], nodes[cell + 1], rise, bends[cell]
            )
            if not catch > 0:
                continue
        cell, across = place(nodes, supply - catch)
        worth = profit(economy, scale, stock, catch) + between(later, bends, cell, across)
        if worth > most or (worth == most and catch < best):
            best, most = catch, worth
    return best, most

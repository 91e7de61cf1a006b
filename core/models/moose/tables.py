"""The numbers behind the moose page's charts."""

import numpy as np

from core.arrays import Floats
from core.jobs import Source
from core.models.moose.equilibria import sustained_net
from core.models.moose.kernels import BAG, HERD, NET
from core.models.moose.model import STAGES
from core.models.moose.parameters import MooseParams
from core.models.moose.steady import MappedModel, regime
from core.models.moose.summary import MILLION
from core.models.tables import YEARS, regime_table
from core.tables import DataFrame, tidy


def herd_nodes(params: MooseParams, source: Source) -> Floats:
    """Of cows and of bulls, past today's herd and the steady one."""
    top = 1.5 * params.capacity
    while top < max(*params.stock[1:], *source.get(params.steady()).herd):
        top *= 2
    return np.linspace(0, top, 81)


def net_map(params: MooseParams, nodes: Floats) -> Floats:
    return sustained_net(params.model(), nodes[:, None], nodes) / MILLION


def policy(params: MooseParams, source: Source) -> DataFrame:
    ledger = source.get(params.optimum()).ledger
    herd, shot = ledger[:, HERD].T, ledger[:, BAG:NET].T
    return tidy(
        stage=(np.array(STAGES)[:, None], ""),
        year=YEARS,
        shot=(shot, "animals"),
        rate=(np.divide(shot, herd, out=np.full_like(shot, np.nan), where=herd > 0), "share"),
    )


def value(params: MooseParams, source: Source) -> DataFrame:
    """What each herd nets if a hunt holds it there. It is missing where none can."""
    nodes = herd_nodes(params, source)
    return tidy(
        cows=(nodes[:, None], "animals"),
        bulls=(nodes, "animals"),
        net_benefit=(net_map(params, nodes), "million NOK a year"),
    )


def paths(params: MooseParams, source: Source) -> DataFrame:
    ledger = source.get(params.optimum()).ledger
    return tidy(
        year=YEARS,
        **{stage: (ledger[:, at], "animals") for stage, at in zip(STAGES, HERD, strict=True)},
        bag=(ledger[:, BAG:NET].sum(axis=1), "animals"),
        net_benefit=(ledger[:, NET] / MILLION, "million NOK"),
    )


def regimes(params: MooseParams, source: Source) -> DataFrame:
    return regime_table(params, source, MappedModel, regime)


TABLES = {"policy": policy, "value": value, "paths": paths, "regimes": regimes}

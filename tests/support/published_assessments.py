"""Two real stocks with the priors of published assessments, and one with a manager's answers."""

import math
from dataclasses import replace

from core.assessment.priors import InverseGamma, LogNormal, Priors
from core.assessment.settings import AssessSettings
from core.assessment.solver import Assess, assessment
from tests.support import real_data


def albacore() -> Assess:
    """Meyer and Millar (1999)"""
    priors = Priors(
        r=LogNormal(math.exp(-1.38), 3.845**-0.5, (0.01, 1.2)),
        K=LogNormal(math.exp(5.042905), 3.7603664**-0.5, (10.0, 1000.0)),
        start=LogNormal(1.0, 0.0),
        process=InverseGamma(3.785518, 0.010223),
        observation=InverseGamma(1.708603, 0.008613854),
    )
    return Assess(real_data.albacore(), 1.0, priors)


def swordfish() -> Assess:
    """JABBA's scenario 3, but with a flat prior on ln q and a lognormal one on τ."""
    data = real_data.south_swordfish()
    indices = tuple(index for index in data.indices if index.name != "BRA_LL1")
    priors = Priors(
        r=LogNormal(0.42, 0.37, (0.001, 2.0)),
        K=LogNormal(200_000.0, 0.83),
        start=LogNormal(1.0, 0.25),
        process=InverseGamma(4.0, 0.01),
    )
    return Assess(replace(data, indices=indices), 0.188, priors, se_floor=0.2)


def hake() -> Assess:
    settings = AssessSettings(resilience="medium", start_level="nearly-all")
    return assessment(real_data.hake(), settings)

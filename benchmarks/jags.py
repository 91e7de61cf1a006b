"""An assessment's model in JAGS, which must be on the path.

JAGS moves one node at a time, so it mixes fastest when the nodes are what the data pin down. The
`ARRANGEMENTS` are three choices of node for the same posterior.
"""

import resource
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats
from core.assessment.model import FLOOR, peak_share
from core.assessment.priors import InverseGamma, Prior
from core.assessment.solver import Assess
from core.data.indices import by_year, index_table, usable

FIGURES = ("r", "K", "msy", "last_b_over_bmsy")
KEPT, BURN_IN = 30_000, 2000
# The state's law, and the mean of an index's log. x is ln(B/K), and a is ln(qK).
ARRANGEMENTS = {
    "ln(qB)": (  # from the first index value on; later indices' a are relative to the first's
        "node[t] ~ dnorm(mu[t] + seen[t] * a[1], precision[t])\nx[t] <- node[t] - seen[t] * a[1]",
        "node[year[i]] + (index[i] > 1) * a[index[i]]",
    ),
    "ln(B/K)": (
        "node[t] ~ dnorm(mu[t], precision[t])\nx[t] <- node[t]",
        "x[year[i]] + a[index[i]]",
    ),
    "process errors": (
        "node[t] ~ dnorm(0, 1)\nx[t] <- mu[t] + node[t] / sqrt(precision[t])",
        "x[year[i]] + a[index[i]]",
    ),
}


def _law(name: str, prior: Prior) -> str:
    if isinstance(prior, InverseGamma):
        return f"raw.{name} ~ dgamma({prior.shape}, {prior.scale})\n{name} <- 1 / sqrt(raw.{name})"
    cut = "T({}, {})".format(*np.log(prior.limits)) if prior.limits else ""
    return (
        f"raw.{name} ~ dnorm({prior.centre}, {prior.log_sd**-2}) {cut}\n{name} <- exp(raw.{name})"
    )


def _model(job: Assess, arrangement: str) -> str:
    priors, theta, (state, expected) = job.priors, job.theta, ARRANGEMENTS[arrangement]
    room = "(1 - P[t])" if theta == 1 else f"(1 - pow(P[t], {theta})) / {theta}"
    return f"""model {{
        {_law("r", priors.r)}
        {_law("K", priors.K)}
        {_law("sigma", priors.process)}
        mu[1] <- {priors.start.centre}
        precision[1] <- 1 / ({priors.start.log_sd**2} + sigma^2)
        for (t in 1:(N + 1)) {{ {state} }}
        for (t in 1:N) {{
            P[t] <- exp(x[t])
            left[t] <- P[t] + r * P[t] * {room} - catch[t] / K
            possible[t] ~ dinterval(left[t], {FLOOR})
            mu[t + 1] <- log(max(left[t], {FLOOR}))
            precision[t + 1] <- 1 / sigma^2
        }}
        for (j in 1:J) {{
            a[j] ~ dnorm(0, 1.0E-8)
            {_law("tau[j]", priors.observation)}
        }}
        for (i in 1:M) {{ y[i] ~ dnorm({expected}, 1 / (variance[i] + tau[index[i]]^2)) }}
        msy <- r * K * {peak_share(theta) / (1 + theta)}
        last_b_over_bmsy <- P[N] / {peak_share(theta)}
    }}
    """


def _dump(**values: ArrayLike) -> str:
    rows = {name: np.ravel(value).astype(float).tolist() for name, value in values.items()}
    lines = (f'"{name}" <- c({str(row)[1:-1]})\n' for name, row in rows.items())
    return "".join(lines).replace("raw_", "raw.")


def _files(job: Assess, arrangement: str, seed: int) -> dict[str, str]:
    data, priors = job.observations, job.priors
    logs, years = np.log(index_table(data)), len(data.catch)
    errors = np.nan_to_num([by_year(data, index.errors) for index in usable(data)])
    index, year = np.nonzero(np.isfinite(logs))
    seen = np.arange(years + 1) >= year.min()
    levels, nodes = np.nanmean(logs, axis=1), np.full(years + 1, -0.2)
    if arrangement == "ln(qB)":
        nodes += seen * levels[0]
        levels[1:] -= levels[0]

    def raw(prior: Prior, value: float) -> float:
        return value**-2 if isinstance(prior, InverseGamma) else np.log(value)

    capacity = min(8 * max(data.catch) / priors.r.median, 0.9 * (priors.K.limits or (0, np.inf))[1])
    start = _dump(
        raw_r=priors.r.centre,
        raw_K=np.log(capacity),
        raw_sigma=raw(priors.process, 0.1),
        raw_tau=np.full(len(logs), raw(priors.observation, 0.2)),
        node=nodes * (arrangement != "process errors"),
        a=levels,
    )
    given = _dump(
        N=years, J=len(logs), M=len(year), catch=data.catch, possible=np.ones(years), seen=seen,
        index=index + 1, year=year + 1, y=logs[index, year],
        variance=errors[index, year] ** 2 + job.se_floor**2,
    )  # fmt: skip
    start += f'".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {seed}\n'
    return {"model.bug": _model(job, arrangement), "data.R": given, "start.R": start}


def _child_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def chain(job: Assess, arrangement: str, iterations: int, seed: int) -> tuple[Floats, float]:
    """Draws [figure, draw], and the CPU seconds of the process less its burn-in's share."""
    thin = max(iterations // KEPT, 1)
    script = [
        'model in "model.bug"', 'data in "data.R"', "compile", 'parameters in "start.R"',
        "initialize", f"adapt {BURN_IN // 2}", f"update {BURN_IN // 2}",
        *(f"monitor {name}, thin({thin})" for name in FIGURES), f"update {iterations}", "coda *",
    ]  # fmt: skip
    with tempfile.TemporaryDirectory() as temporary:
        folder, before = Path(temporary), _child_seconds()
        for name, text in _files(job, arrangement, seed).items():
            (folder / name).write_text(text)
        (folder / "script").write_text("\n".join([*script, "exit\n"]))
        subprocess.run(["jags", "script"], cwd=folder, check=True, capture_output=True)
        draws = np.loadtxt(folder / "CODAchain1.txt")[:, 1].reshape(len(FIGURES), -1)
    return draws, (_child_seconds() - before) * iterations / (iterations + BURN_IN)


def effective_size(draws: Floats) -> float:
    """Of one chain's normal scores, by Geyer's initial positive sequence."""
    scores = np.sort(np.random.default_rng(0).standard_normal(len(draws)))
    scores = (scores - scores.mean())[draws.argsort().argsort()]
    lagged = np.fft.irfft(abs(np.fft.rfft(scores, 2 * len(draws))) ** 2)[: len(draws) // 2 * 2]
    pairs = (lagged / lagged[0]).reshape(-1, 2).sum(axis=1)
    pairs = np.minimum.accumulate(pairs[: np.argmax(np.append(pairs, -1) < 0)])
    return len(draws) / max(2 * float(pairs.sum()) - 1, 1)

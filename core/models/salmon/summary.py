"""Every figure of a scenario, with its error."""

from core.jobs import Source
from core.models.salmon.kernels import OLD_CATCH, YOUNG_CATCH
from core.models.salmon.parameters import SalmonParams
from core.optimal_control.turnpike import Path
from core.report import Figures


def from_steady(params: SalmonParams, source: Source) -> Path | None:
    """The best path from the steady stock, wherever it could leave the steady state."""
    could = params.selectivity < 1 and params.model().steady().code
    return source.get(params.optimum(from_steady=True)) if could else None


def summarise(params: SalmonParams, source: Source) -> Figures:
    steady, path = params.model().steady(), source.get(params.optimum())
    rule = source.get(params.simple_rule()).value if params.discount else None
    pulses = from_steady(params, source)
    values = {
        "value": path.value,
        "old_fraction": float(steady.old_fraction) if steady.code else None,
        "young_fraction": float(steady.young_fraction) if steady.code else None,
        "spawning_stock": float(steady.spawners),
        "revenue": float(steady.revenue),
        "old_catch": float(path.ledger[0, OLD_CATCH]),
        "young_catch": float(path.ledger[0, YOUNG_CATCH]),
        "rule_value": rule,
        "rule_loss": max(0.0, 1 - rule / path.value) if rule and path.value else None,
        "pulse_gain": max(0.0, pulses.gain) if pulses else 0.0,
    }
    errors = dict.fromkeys(values, 0.0) | {"value": path.error}
    errors["old_catch"] = path.first_year_error(OLD_CATCH)
    errors["young_catch"] = path.first_year_error(YOUNG_CATCH)
    errors["rule_loss"] = path.error / (path.value or 1)
    errors["pulse_gain"] = pulses.error / (pulses.value or 1) if pulses else 0.0
    return Figures(values, errors, path.converged and (pulses is None or pulses.converged))

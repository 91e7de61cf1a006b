from core.jobs import Work
from core.models.seasonal.family import SEASONAL
from core.models.seasonal.parameters import SeasonalParams
from core.models.sweep import Sweep

COARSE = SeasonalParams(grid=50)


def test_each_point_is_that_scenarios_own_report(source):
    seen = []
    sweep = Sweep.around("seasonal", COARSE, ("discount", "price"))
    result = sweep.run(Work(source.obtain, seen.append))
    report = SEASONAL.report(COARSE.replace(discount=result.x[2], price=result.y[7]), source)
    assert list(result.values[:, 2, 7]) == [report.summary[q.name] for q in SEASONAL.quantities]
    assert list(result.errors[:, 2, 7]) == [report.errors[q.name] for q in SEASONAL.quantities]
    assert [*result.x[[0, -1]], *result.y[[0, -1]]] == [0.005, 0.18, 0.3, 2]
    assert seen == sorted(seen)
    assert 0.9 < seen[-1] <= 1


def test_moving_the_swept_slider_needs_no_new_sweep():
    def around(**change):
        return Sweep.around("seasonal", COARSE.replace(**change), ("price",))

    assert around(price=1.5) == around() != around(discount=0.05)

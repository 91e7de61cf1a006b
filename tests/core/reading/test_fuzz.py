import os
import random
from collections import Counter

import pytest

from core.data.records import Series
from core.errors import InputError
from core.reading.read import Answers, Question, Upload, read
from core.stocks.checks import observations, problems
from tests.support.saving import AT_AGE, ONE_INDEX, WAYS, uploads

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "3"))
SAMPLES = [uploads(saved) for group in (WAYS, ONE_INDEX, AT_AGE) for saved in group.values()]
PIECES = [
    *(bytes([byte]) for byte in b',;\t\n "#-.\0\xff'), b"1e308", b"9" * 400, b"1,234", b"2001",
    b"Year", b"Total", b"NA", b"CC", b"(kg)", b"Stock", b"unit", b"se", "²".encode(), b"",
]  # fmt: skip


def damaged(data, rng):
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, min(len(data), rng.choice([40, 200, 10**6])))
        lines = data.split(b"\n")
        line = rng.randrange(len(lines))
        data = rng.choice([
            data[:at] + rng.choice(PIECES) + data[at + rng.randint(0, 8) :],
            data[:at] + rng.choice(PIECES) + data[at:],
            b"\n".join(lines[:line] + lines[line + 1 :]),
            b"\n".join([lines[line], *lines]),
            data[:at],
        ])  # fmt: skip
    return data


def answered(files, rng):
    """What the files hold, with any question answered at random; None if they are refused."""
    answers = {}
    for _ in range(5):
        try:
            return read(files, Answers(**answers))
        except Question as question:
            answers |= rng.choice(question.options)[1] if question.options else {}
        except InputError:
            break
    return None


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_damaged_file_gives_data_or_a_named_error(seed):
    rng, outcomes = random.Random(seed), Counter()
    for sample in SAMPLES * 2:
        files = [Upload(name, damaged(data, rng)) for name, data in sample]
        files += rng.choice(SAMPLES) if rng.random() < 0.1 else []
        if (data := answered(files, rng)) is None:
            outcomes["refused"] += 1
            continue
        assert type(data).model_validate_json(data.model_dump_json()) == data
        if isinstance(data, Series) and problems(data):
            outcomes["to correct"] += 1
        else:
            assert not isinstance(data, Series) or observations(data).catch
            outcomes["usable"] += 1
    assert len(outcomes) == 3 and min(outcomes.values()) > 0.05 * outcomes.total()

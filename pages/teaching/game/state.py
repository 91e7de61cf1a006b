"""A game as its link holds it: `/play?seed=7&quotas=60,55,0`."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self
from urllib.parse import urlencode

from core.errors import InputError
from core.fields import Cycle, Number
from core.game.sea import UNFISHED, YEARS, Sea

SEED = Number(name="seed", label="Sea", low=0, high=999_999, whole=True)
QUOTA = Number(name="quota", label="Quota", low=0, high=UNFISHED, unit="kt", decimals=1)
QUOTAS = Cycle(name="quotas", label="Quotas", part=QUOTA, longest=YEARS, is_list=True)


def _any_seed() -> int:
    return secrets.randbelow(9000) + 1000  # short enough to say aloud


@dataclass(frozen=True)
class Game:
    seed: int
    quotas: tuple[float, ...] = ()

    @classmethod
    def from_link(cls, query: Mapping[str, object]) -> tuple[Self, list[str]]:
        """With what was set aside. Quotas mean nothing without their sea."""
        game = cls(_any_seed())
        try:
            if "seed" in query:
                game = cls(SEED.read(query["seed"]))
                game = replace(game, quotas=QUOTAS.read(query.get("quotas", "")))
        except InputError as error:
            return game, [str(error)]
        return game, []

    def to_query(self) -> str:
        quotas = {"quotas": QUOTAS.write(self.quotas)} if self.quotas else {}
        return urlencode({"seed": self.seed, **quotas}, safe=",")

    @property
    def sea(self) -> Sea:
        return Sea(self.seed)

    @property
    def is_over(self) -> bool:
        return len(self.quotas) == YEARS

    def edit(self, key: str, text: str) -> Self:
        if (key, text) == ("action", "new.sea"):
            return type(self)(_any_seed())
        if (key, text) == ("action", "same.sea"):
            return replace(self, quotas=())
        if key == "seed":
            seed = SEED.read_typed(text)
            if seed == self.seed and self.quotas:
                raise InputError({key: f"You are in sea {seed}. To replay it, press Start again."})
            return type(self)(seed)
        if key != "quota":
            raise InputError({key: "The game has no such control."})
        if not text.strip():
            raise InputError({key: f"Type a quota from 0 to {UNFISHED:.0f} kt."})
        if self.is_over:
            return self
        return replace(self, quotas=(*self.quotas, QUOTA.read_typed(text)))

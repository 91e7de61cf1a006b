"""HTML attributes whose names Python cannot spell."""

from typing import Any


def attributes(**values: str) -> dict[str, Any]:
    """`aria_label="Views"` stands for `aria-label="Views"`."""
    return {name.replace("_", "-"): value for name, value in values.items()}

"""A pandas DataFrame as a file, so that it is read by the same rules as any other table."""

from typing import Any

from core.reading import words
from core.reading.limits import Budget, check_width
from core.reading.request import FRAME, Upload


def frame_upload(frame: Any) -> Upload:
    """Its index is a column if it has a name, or if it can only be the years."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    check_width(FRAME, 1, frame.shape[1])
    Budget().spend(FRAME, rows=len(frame), cells=frame.size)
    header = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    is_named = any(name is not None for name in frame.index.names)
    is_years = not (is_named or any(map(words.names_year, header)) or 0 in frame.index[:1])
    text = frame.set_axis(header, axis=1).to_csv(
        index=is_named or is_years, index_label="Year" if is_years else None
    )
    return Upload(FRAME, text.encode(errors="replace"))

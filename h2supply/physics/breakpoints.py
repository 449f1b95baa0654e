"""Following a curve with a few straight pieces."""

import numpy as np

from h2supply.timeline import Array, Indices

MOST_CANDIDATES = 200


def place_breakpoints(x: Array, y: Array, count: int) -> tuple[Indices, float]:
    """The `count` points or fewer, ends included, whose worst relative error is least; and that error."""
    candidates = np.unique(np.linspace(0, len(x) - 1, MOST_CANDIDATES).round().astype(np.int64))
    scale = np.maximum(np.abs(y), 1e-3 * np.abs(y).max())
    chord_error = np.full((len(candidates),) * 2, np.inf)
    for place, start in enumerate(candidates[:-1]):
        ends = candidates[place + 1 :, None]
        chords = y[start] + (y[ends] - y[start]) / (x[ends] - x[start]) * (x[start:] - x[start])
        errors = np.abs(chords - y[start:]) / scale[start:]
        chord_error[place, place + 1 :] = (errors * (np.arange(start, len(x)) <= ends)).max(axis=1)
    np.fill_diagonal(chord_error, 0.0)

    worst, came_from = chord_error[0], []
    for _ in range(count - 2):
        through = np.maximum(worst[:, None], chord_error).round(12)
        came_from.append(through.argmin(axis=0))
        worst = through.min(axis=0)
    path = [len(candidates) - 1]
    for previous in reversed(came_from):
        path.append(int(previous[path[-1]]))
    return candidates[np.unique([*path, 0])], float(worst[-1])

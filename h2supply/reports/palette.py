"""One colour for each component, in every chart of every report."""

from collections import Counter

from h2supply.plant import Role
from h2supply.results.results import Results

# Hues from Okabe and Ito's and Paul Tol's palettes for the colour-blind.
_BY_TYPE = {
    "wind": "#88CCEE",
    "ppa": "#999933",
    "battery": "#CC79A7",
    "co2_compressor": "#332288",
    "converter": "#AA4499",
    "sink": "#44AA99",
}
_BY_ROLE: dict[str, str] = {
    Role.ELECTROLYSIS: "#0072B2",
    Role.GRID: "#D55E00",
    Role.RENEWABLE: "#EEC331",
    Role.STORAGE: "#009E73",
    Role.COMPRESSION: "#332288",
    Role.DELIVERY: "#882255",
    Role.REFORMING: "#664411",
    Role.DEMAND: "#3D4650",
    Role.BURNER: "#3D4650",
    Role.OFFTAKE: "#3D4650",
}
OTHER = "#9AA5B1"


def colours(results: Results) -> dict[str, str]:
    """#RRGGBB by name. Components of one kind differ in lightness, which grey print keeps."""
    chosen: dict[str, str] = {}
    taken: Counter[str] = Counter()
    for run in results.runs:
        for name, component in run.components.items():
            if name not in chosen:
                hue = _BY_TYPE.get(component.get("type", "")) or _BY_ROLE.get(
                    component.get("role", ""), OTHER
                )
                chosen[name] = _shade(hue, taken[hue])
                taken[hue] += 1
    return chosen


def _shade(colour: str, rank: int) -> str:
    """The colour itself, then ever finer steps between its palest and darkest shade."""
    if not rank:
        return colour
    channels = bytes.fromhex(colour[1:])
    towards = (255, 0) if sum(channels) < 400 else (0, 255)
    target, strength = towards[(rank - 1) % 2], 0.6 * ((0.8 + (rank - 1) // 2 * 0.618) % 1)
    return "#" + bytes(round(c + (target - c) * strength) for c in channels).hex().upper()

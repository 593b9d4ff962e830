"""Gap against time or islands, as an SVG file."""

from pathlib import Path

from matplotlib import rc_context  # type: ignore[import]
from matplotlib.figure import Figure  # type: ignore[import]


def draw_gaps(curves: dict[str, list[tuple[float, float]]], title: str, axis: str, path: Path) -> None:
    """A curve is one solver's gaps, each after its place on the axis."""
    figure = Figure(figsize=(4.5, 3.2), layout="constrained")
    axes = figure.subplots()
    for (name, curve), marker in zip(curves.items(), "osD"):
        axes.plot(*zip(*curve), marker=marker, label=name)
    places = sorted({place for curve in curves.values() for place, _ in curve})
    axes.set(title=title, xscale="log", xlabel=axis, ylabel="mean gap in %", ylim=(0, None))
    axes.set_xticks(places, [f"{place:g}" for place in places])
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": ""}):
        figure.savefig(path, metadata={"Date": None})

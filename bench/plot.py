"""Gap against time, as an SVG file."""

from pathlib import Path

from matplotlib import rc_context  # type: ignore[import]
from matplotlib.figure import Figure  # type: ignore[import]


def draw_gaps(curves: dict[str, list[tuple[float, float]]], title: str, path: Path) -> None:
    """A curve is one solver's seconds and gaps."""
    figure = Figure(figsize=(4.5, 3.2), layout="constrained")
    axes = figure.subplots()
    for (name, curve), marker in zip(curves.items(), "os"):
        axes.plot(*zip(*curve), marker=marker, label=name)
    times = sorted({seconds for curve in curves.values() for seconds, _ in curve})
    axes.set(title=title, xscale="log", xlabel="budget in seconds", ylabel="mean gap in %", ylim=(0, None))
    axes.set_xticks(times, [f"{seconds:g}" for seconds in times])
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": ""}):
        figure.savefig(path, metadata={"Date": None})

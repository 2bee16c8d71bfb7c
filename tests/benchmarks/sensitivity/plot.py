"""Success against Eb/N0, for the cases that are plotted."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from tests.benchmarks.sensitivity.curves import TARGET, Case, Curve

_TITLES = {"hf": "MF/HF, 100 Bd", "vhf": "VHF, 1200 Bd"}
_RECEIVERS = (("seacall", "#0b5cad"), ("minimodem, hard decoder", "#c2570c"))


def draw(curves: dict[Case, tuple[Curve, Curve]], path: Path) -> None:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    panels = dict(zip(_TITLES, figure.subplots(1, 2, sharex=True, sharey=True), strict=True))
    for side, (name, colour) in enumerate(_RECEIVERS):
        for case in (case for case in curves if case.is_plotted):
            points = curves[case][side]
            label, style = ("one alert", "o-") if case.alerts == 1 else ("five alerts", "o--")
            shares = [100 * point["right"] for point in points.values()]
            panels[case.band].plot(
                list(points), shares, style, color=colour, markersize=3, label=f"{name}: {label}"
            )
    for band, panel in panels.items():
        panel.axhline(100 * TARGET, color="grey", linewidth=0.8, linestyle=":")
        panel.set(title=_TITLES[band], xlabel="Eb/N0 of the audio in white noise, dB")
        panel.xaxis.set_major_locator(MultipleLocator(2))
        panel.grid(alpha=0.25)
        panel.spines[["top", "right"]].set_visible(False)
    panels["hf"].set_ylabel("Wholly right, %")
    entries = panels["hf"].get_legend_handles_labels()
    figure.legend(*entries, loc="outside lower center", ncols=2, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=130)

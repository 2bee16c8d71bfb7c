"""Success against Eb/N0, for each receiver."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from tests.benchmarks.sensitivity.curves import TARGET, Curve

_STYLES = (("#0b5cad", "o-"), ("#0b5cad", "s--"), ("#c2570c", "o-"))


def draw(curves: dict[str, Curve], path: Path) -> None:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    panel = figure.subplots()
    for (name, points), (colour, style) in zip(curves.items(), _STYLES, strict=True):
        shares = [100 * point["right"] for point in points.values()]
        panel.plot(list(points), shares, style, color=colour, markersize=3, label=name)
    panel.axhline(100 * TARGET, color="grey", linewidth=0.8, linestyle=":")
    panel.set(
        title="Single alerts on channel 70, with the carrier up to 1.5 kHz off",
        xlabel="Eb/N0 at the radio's input in white noise, dB",
        ylabel="Wholly right, %",
    )
    panel.xaxis.set_major_locator(MultipleLocator(2))
    panel.grid(alpha=0.25)
    panel.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=130)

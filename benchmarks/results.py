"""The results as a Markdown table, and the loaders' speeds as a plot."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from benchmarks.bench import Result
from benchmarks.loads import OURS, PLAIN


def table(results: Iterable[Result]) -> str:
    head = ["| Measure | Result | Goal | Met | Measured |", "|---|--:|--:|---|---|"]
    return "\n".join([*head, *map(row, results)])


def row(one: Result) -> str:
    value = f"{one.value:.0f}" if one.value >= 100 else f"{one.value:.2f}"
    goal = met = ""
    if one.goal is not None:
        goal = f"{'≥' if one.is_floor else '≤'} {one.goal:g} {one.unit}"
        met = "yes" if one.is_met else "**no**"
    return f"| {one.name} | {value} {one.unit} | {goal} | {met} | {one.basis} |"


def plot(rates: Mapping[str, Mapping[str, float]], path: Path) -> None:
    import matplotlib.pyplot as plt

    rates = {name: loaders for name, loaders in rates.items() if PLAIN in loaders}
    heights = [len(loaders) for loaders in rates.values()]
    figure, axes = plt.subplots(
        len(rates), sharex=True, height_ratios=heights, figsize=(8, 5), layout="constrained"
    )
    for panel, (name, loaders) in zip(axes, rates.items(), strict=True):
        ordered = sorted(loaders, key=lambda loader: loaders[loader])
        colours = ["#1f5fbf" if loader == OURS else "#b8bfc9" for loader in ordered]
        bars = panel.barh(ordered, [loaders[loader] for loader in ordered], color=colours)
        panel.bar_label(bars, fmt="{:,.0f}", padding=3)
        panel.set_title(name, loc="left", fontsize=10, fontweight="bold")
        panel.spines[["top", "right", "bottom"]].set_visible(False)
        panel.set_xticks([])
        panel.margins(x=0.12)
    figure.suptitle("Records loaded a second")
    figure.savefig(path, dpi=110)

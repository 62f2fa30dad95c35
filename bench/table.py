"""Markdown tables, printed a row at a time, whose figures are held against targets."""
import sys
from dataclasses import dataclass
from typing import Callable

from .contestants import Failed


@dataclass(frozen=True)
class Check:
    text: str
    met: bool

    def __str__(self) -> str:
        return self.text if self.met else f"**{self.text}: missed**"


Cell = str | Check


def number(value: float, digits: int = 3) -> str:
    return f"{value:,.0f}" if abs(value) >= 10 ** digits - 0.5 else f"{value:.{digits}g}"


def at_most(value: float, limit: float, unit: str = "", digits: int = 3) -> Check:
    return Check(f"{number(value, digits)}{unit} (≤ {limit:g})", value <= limit)


def at_least(value: float, limit: float, unit: str = "", digits: int = 4) -> Check:
    return Check(f"{number(value, digits)}{unit} (≥ {limit:g})", value >= limit)


def none(count: int) -> Check:
    return Check(f"{count:,}", count == 0)


class Tables:
    def __init__(self) -> None:
        self.columns = self.met = self.missed = self.failed = 0

    def start(self, title: str, *columns: str) -> None:
        self.columns = len(columns)
        print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)

    def row(self, labels: list[str], measure: Callable[[], list[Cell]]) -> None:
        try:
            cells = measure()
        except Failed as failure:
            self.failed += 1
            cells = [f"**no result ({failure})**"]
        checks = [cell.met for cell in cells if isinstance(cell, Check)]
        self.met += sum(checks)
        self.missed += len(checks) - sum(checks)
        texts = labels + [str(cell) for cell in cells]
        print(f"| {' | '.join(texts + [''] * (self.columns - len(texts)))} |", flush=True)

    def finish(self) -> None:
        print(f"\n{self.met} targets met, {self.missed} missed; {self.failed} runs gave no result.", file=sys.stderr)

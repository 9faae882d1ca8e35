"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l07_gaussian_and_the_race.residual_figure import residual_figure

__all__ = ["residual_figure"]

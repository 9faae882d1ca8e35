"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l08_iris.straight_stretch_figures import coverage_figure

__all__ = ["coverage_figure"]

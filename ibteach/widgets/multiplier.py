"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l02_blahut_arimoto.explorers import (
    search_explorer,
    slope_explorer,
    splitting_explorer,
    staircase_explorer,
)

__all__ = ["search_explorer", "slope_explorer", "splitting_explorer", "staircase_explorer"]

"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l09_is_it_the_best.explorers import (
    branching_explorer,
    phi_explorer,
    start_explorer,
)

__all__ = ["branching_explorer", "phi_explorer", "start_explorer"]

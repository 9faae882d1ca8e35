"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l07_gaussian_and_the_race.explorers import grid_explorer, race_explorer

__all__ = ["grid_explorer", "race_explorer"]

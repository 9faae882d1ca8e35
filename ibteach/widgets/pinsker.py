"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l04_why_it_descends.explorers import pinsker_explorer, three_moves_explorer

__all__ = ["pinsker_explorer", "three_moves_explorer"]

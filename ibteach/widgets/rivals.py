"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l10_lemma_lab.explorers import rivals_explorer

__all__ = ["rivals_explorer"]

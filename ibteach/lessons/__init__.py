"""A folder for each notebook, with its mathematics, figures, explorers and exercises."""

from ibteach.lessons.catalogue import grade, predict

__all__ = ["grade", "predict"]

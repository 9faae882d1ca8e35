"""A folder for each notebook, with its mathematics, figures, explorers and exercises.

The folder's `__init__.pyi` lists what its notebook may use. The files behind it are free to move.
"""

from ibteach.lessons.catalogue import grade, predict

__all__ = ["grade", "predict"]

"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l08_iris.explorers import iris_explorer, tilt_explorer

__all__ = ["iris_explorer", "tilt_explorer"]

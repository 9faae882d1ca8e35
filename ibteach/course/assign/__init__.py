"""`ibteach assign`: lessons, and an instructor's own notebooks, as an nbgrader course."""

from ibteach.course.assign.nbgrader_course import assign

__all__ = ["assign"]

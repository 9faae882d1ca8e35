"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l03_abp_step_by_step.explorers import root_explorer

__all__ = ["root_explorer"]

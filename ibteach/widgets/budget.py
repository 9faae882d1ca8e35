"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l06_the_other_direction.explorers import ceiling_explorer as bill_explorer
from ibteach.lessons.l06_the_other_direction.explorers import rate_limit_explorer as budget_explorer

__all__ = ["bill_explorer", "budget_explorer"]

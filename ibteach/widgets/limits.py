"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l05_where_it_ends.explorers import saddle_explorer
from ibteach.lessons.l05_where_it_ends.explorers import walk_explorer as wandering_explorer

__all__ = ["saddle_explorer", "wandering_explorer"]

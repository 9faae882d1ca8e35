"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l11_your_own_data.explorers import cluster_explorer
from ibteach.lessons.l11_your_own_data.upload import data_explorer

__all__ = ["cluster_explorer", "data_explorer"]

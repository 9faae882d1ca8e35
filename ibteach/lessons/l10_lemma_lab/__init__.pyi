from .explorers import length_explorer as length_explorer
from .explorers import rivals_explorer as rivals_explorer
from .explorers import step_size_explorer as step_size_explorer

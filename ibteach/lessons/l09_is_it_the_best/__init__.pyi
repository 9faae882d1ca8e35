from .explorers import branching_explorer as branching_explorer
from .explorers import drop_explorer as drop_explorer
from .explorers import phi_explorer as phi_explorer
from .explorers import start_explorer as start_explorer

from .explorers import map_explorer as map_explorer
from .explorers import nudge_explorer as nudge_explorer
from .explorers import saddle_explorer as saddle_explorer
from .explorers import spiral_explorer as spiral_explorer
from .explorers import walk_explorer as walk_explorer

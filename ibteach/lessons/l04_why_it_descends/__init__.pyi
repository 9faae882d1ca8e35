from .explorers import pinsker_explorer as pinsker_explorer
from .explorers import three_moves_explorer as three_moves_explorer
from .fall_panel import three_terms as three_terms

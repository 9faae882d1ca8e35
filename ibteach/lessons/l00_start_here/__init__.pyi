from .explorers import flowers_explorer as flowers_explorer
from .explorers import flowers_player as flowers_player
from .uses_figure import uses_scene as uses_scene

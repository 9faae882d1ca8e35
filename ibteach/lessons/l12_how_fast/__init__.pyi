from .explorers import eigenvector_explorer as eigenvector_explorer
from .explorers import speed_explorer as speed_explorer
from .steps_figure import search_scene as search_scene

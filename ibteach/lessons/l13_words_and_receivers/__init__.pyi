from .channel import noisy_channel as noisy_channel
from .decades_figure import words_scene as words_scene
from .explorers import plane_explorer as plane_explorer
from .explorers import receiver_explorer as receiver_explorer
from .explorers import tree_explorer as tree_explorer
from .words import words_by_decade as words_by_decade

from .closed_form import gaussian_curve as gaussian_curve
from .explorers import grid_explorer as grid_explorer
from .explorers import race_explorer as race_explorer
from .kkt_figure import residual_scene as residual_scene

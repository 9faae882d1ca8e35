from .binning import Training as Training
from .explorers import lamps_explorer as lamps_explorer
from .explorers import plane_explorer as plane_explorer
from .layer_figures import binning_figure as binning_figure
from .task import alarm_chance as alarm_chance
from .task import grouped as grouped
from .task import lit_pairs as lit_pairs
from .task import patterns as patterns

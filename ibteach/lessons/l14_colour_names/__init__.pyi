from .chips import colour_chips as colour_chips
from .chips import colour_naming as colour_naming
from .explorers import Painter as Painter
from .explorers import meaning_explorer as meaning_explorer
from .explorers import palette_explorer as palette_explorer
from .explorers import rotation_explorer as rotation_explorer
from .explorers import stripes_explorer as stripes_explorer
from .systems import merge_twins as merge_twins

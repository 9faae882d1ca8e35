from .explorers import ceiling_explorer as ceiling_explorer
from .explorers import rate_limit_explorer as rate_limit_explorer

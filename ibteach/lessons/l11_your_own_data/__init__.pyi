from .explorers import bias_explorer as bias_explorer
from .explorers import cluster_explorer as cluster_explorer
from .upload import data_explorer as data_explorer

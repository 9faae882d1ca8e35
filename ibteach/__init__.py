"""A teaching kit and certified solver for the Information Bottleneck.

Information is in nats, and a conditional distribution has one distribution per row.

`__init__.pyi` lists the public names. Each loads on first use, so `import ibteach` brings in
neither matplotlib, ipywidgets nor SymPy.
"""

import sys

import lazy_loader

from ibteach.released_paths import ReleasedPaths

__version__ = "0.2.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
sys.meta_path.append(ReleasedPaths())

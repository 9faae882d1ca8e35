from .examples import autoregressive as autoregressive
from .examples import penguin_measurements as penguin_measurements
from .examples import sensors as sensors
from .explorers import abp_explorer as abp_explorer
from .explorers import cloud_explorer as cloud_explorer
from .explorers import direction_explorer as direction_explorer
from .explorers import forecast_explorer as forecast_explorer
from .updates import abp_step as abp_step

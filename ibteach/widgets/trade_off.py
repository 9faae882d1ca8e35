"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l01_the_trade_off.explorers import (
    encoder_explorer,
    forecast_explorer,
    groupings_explorer,
)

__all__ = ["encoder_explorer", "forecast_explorer", "groupings_explorer"]

"""Re-exports for students' copies of the lessons, which import these names from here."""

from ibteach.lessons.l01_the_trade_off.closed_form import bernoulli_curve
from ibteach.lessons.l02_blahut_arimoto.symbolic_step import bernoulli_step
from ibteach.lessons.l03_abp_step_by_step.lagrangian import SmallModel, best_distribution
from ibteach.lessons.l07_gaussian_and_the_race.closed_form import gaussian_curve

__all__ = ["SmallModel", "bernoulli_curve", "bernoulli_step", "best_distribution", "gaussian_curve"]

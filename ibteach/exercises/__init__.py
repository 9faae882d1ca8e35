"""The marking kit: define an exercise or a prediction of your own, in any notebook."""

from ibteach.exercises.kinds import Choice, Code, Exercise, Judged, Number
from ibteach.exercises.prediction import Prediction
from ibteach.exercises.proofs import Expression, Order
from ibteach.exercises.verdict import Verdict

__all__ = [
    "Choice",
    "Code",
    "Exercise",
    "Expression",
    "Judged",
    "Number",
    "Order",
    "Prediction",
    "Verdict",
]

"""The answers to lesson 17's predictions."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "17a",
        options=["About the same", "About half as much", "Nothing", "More"],
        answer=1,
        explanation="It keeps 0.123 nats. The gaps make each nat of relevance look more expensive "
        "than it is, so training stops buying earlier. The point is close to the curve, but it is "
        "not the point of slope 1/β.",
    ),
    Prediction(
        "17b",
        options=["Less than half as large", "About the same", "More than twice as large"],
        answer=1,
        explanation="At β = 100 the rate bound is under a tenth of what it was, and the test error "
        "has hardly changed. The true rate fell by much less: on 1,200 images it could never "
        "exceed log 1200, which is 7.1 nats.",
    ),
    Prediction(
        "17c",
        options=["Almost none", "About a third", "About two thirds", "Almost all"],
        answer=3,
        explanation="On this curve a nat of relevance always costs one nat of rate. At β = 1.5 "
        "each such trade lowers the loss, so training goes on to the far end.",
    ),
]

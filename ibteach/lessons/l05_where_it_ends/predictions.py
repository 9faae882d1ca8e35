"""The answers to lesson 5's predictions."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "5a",
        options=[
            "It ends in the same place",
            "It ends about a millionth away",
            "It ends somewhere quite different",
        ],
        answer=2,
        explanation="The run pauses where the first one stopped, and then leaves for a rate "
        "that is 9% lower. Any nudge on the slider does this, however small, except 0.",
    ),
    Prediction(
        "5b",
        options=["You go round for ever", "You come to rest"],
        answer=0,
        explanation="The first n steps add up to about log n, which has no limit. Each lap takes "
        "about 535 times as many steps as the last, but there is always another. You come to "
        "rest only if a > 1, and the sum of the squares looks much the same on both sides.",
    ),
    Prediction(
        "5c",
        options=[
            "Only those exactly on the middle line",
            "Those in a band round the middle line",
            "About half of them",
        ],
        answer=0,
        explanation="From anywhere on the line, a run slides along it into the saddle. From just "
        "beside it, the run heads for the saddle too, and then turns away to a minimum.",
    ),
]

"""The answers to lesson 12's predictions."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "12a",
        options=[
            "It stays well below 1",
            "It rises to 1, and falls again",
            "It rises to 1, and goes on rising",
            "It drops to 0",
        ],
        answer=1,
        explanation="The local theorem explains the shape. Before the transition the twins are a "
        "minimum, so the eigenvalue of their parting is below 1. After it they are a saddle, so "
        "it is above 1. It changes continuously, so at the transition it is 1. Just beyond, the "
        "best encoder has two clusters that have barely parted, and its factor starts from 1 as "
        "well. The same happens at the origin, where one cluster becomes two. This is the "
        "critical slowing down of lesson 2, and these are the slow places of the first figure. "
        "At the corner near 0.3, the eigenvalue of the twins' parting overtakes another.",
    ),
    Prediction(
        "12b",
        options=[
            "Fewer, as its λ is right from the start",
            "About ten times as many",
            "More, but not twice as many",
        ],
        answer=2,
        explanation="On the left, the two lines fall almost equally steeply: BA needs about 1.4 "
        "times as many steps for a digit. (Its line also goes on further down, as it stops by a "
        "rule of its own.) The large difference is on the right. In practice nobody tells BA "
        "the right λ, and each guess takes a whole run: one block of the last bar.",
    ),
]

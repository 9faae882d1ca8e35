"""The answers to lesson 15's predictions."""

from ibteach.exercises import Prediction

PREDICTIONS = [
    Prediction(
        "15a",
        options=["It ends higher", "It ends about where it began", "It ends lower"],
        answer=2,
        explanation="The rate falls by more than a quarter, though the loss never mentions it. "
        "Much of the fall comes late, when the loss hardly changes any more: that is the "
        "compression phase. The histogram shows its cause. As the weights grow, tanh is driven to "
        "its flat ends, and the patterns crowd into the outermost bins.",
    ),
    Prediction(
        "15b",
        options=["It grows", "It vanishes", "It stays about the same", "It shrinks, but stays"],
        answer=1,
        explanation="With no bins the rate is log 4096 at every step, and the relevance is all of "
        "I(X;Y), even before training starts. tanh squeezes numbers together, but never makes two "
        "different numbers equal. So the exact activity still tells which pattern came in, and "
        "nothing has been forgotten. Training has only moved the patterns closer together.",
    ),
    Prediction(
        "15c",
        options=["It ends higher", "It ends about where it began", "It ends lower"],
        answer=0,
        explanation="This time the rate ends higher than it began, and the network forecasts just "
        "as well. The ReLU's activities begin small, inside the first few bins, and spread over "
        "more of them as the weights grow.",
    ),
]

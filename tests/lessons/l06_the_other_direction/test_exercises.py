"""Typical answers to the exercises of lesson 6 get the right reply."""

import numpy as np
from scipy.special import softmax

import ibteach as ib
from tests.notebooks import feedback


def bound(measure):
    return lambda p, r, d, lam: measure(p, softmax(np.log(r) - lam * d, axis=1), r)


def gain(**slips):
    def answer(p, older, old, new):
        parts = {
            "w": lambda *_: p @ ib.kl(old.w, new.w),
            "r": lambda *_: ib.kl(old.r, older.r),
            "z": lambda *_: new.r @ ib.kl(new.z, old.z),
            "lam": lambda *_: new.multiplier,
        }
        w, r, z, lam = (part(p, older, old, new) for part in {**parts, **slips}.values())
        return (w + r) / lam + z

    return answer


WRONG = [
    ("6.1", 0.08, "divide"),
    ("6.1", 0.25, "a whole nat"),
    ("6.2", bound(lambda p, w, r: p @ ib.kl(w, p @ w)), "new marginal"),
    ("6.2", bound(lambda p, w, r: p @ ib.kl(r, w)), "reversed"),
    ("6.2", bound(lambda p, w, r: ib.kl(w, r).sum()), "not weighted"),
    ("6.2", bound(lambda p, w, r: p @ ib.kl(w, r) / np.log(2)), "bits"),
    ("6.2", lambda p, r, d, lam: p @ ib.kl(softmax(-lam * d, axis=1), r), "r is left out"),
    ("6.3", gain(lam=lambda *_: 1), "Divide them by λ"),
    ("6.3", gain(lam=lambda p, older, old, new: 1 / new.multiplier), "do not multiply"),
    ("6.3", gain(lam=lambda p, older, old, new: old.multiplier), "new.multiplier"),
    ("6.3", gain(w=lambda p, older, old, new: p @ ib.kl(new.w, old.w)), "w term is reversed"),
    ("6.3", gain(r=lambda p, older, old, new: ib.kl(new.r, old.r)), "r term is the one that lags"),
    ("6.3", gain(z=lambda p, older, old, new: old.r @ ib.kl(old.z, older.z)), "z term does not"),
    ("6.3", gain(z=lambda p, a, b, c: c.r @ ib.kl(c.z, b.z) / c.multiplier), "relevance already"),
    ("6.3", gain(z=lambda p, older, old, new: old.r @ ib.kl(new.z, old.z)), "new marginal"),
    ("6.4", 0.562, "true rate"),
    ("6.4", 0.673, "entropy of r"),
    ("6.4", 0.693, "log 2"),
    ("6.4", 0.883, "bits"),
]

RIGHT = [("6.2", bound(lambda p, w, r: p @ ib.kl(w, r))), ("6.3", gain()), ("6.4", 0.612)]

test_wrong = feedback.wrong_answers_get_their_hints(WRONG)
test_right = feedback.right_answers_pass(RIGHT)

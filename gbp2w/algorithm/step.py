"""The cases of GB2W."""

from enum import StrEnum


class Step(StrEnum):
    """The value is the paper's number for the step, which a solution document states."""

    TOO_LARGE = "2"  # a weight or a dedicated load is above T
    ALL_SMALL = "3"  # no edge is big
    LEMMA_1 = "4"  # every edge is big
    LEMMA_2 = "5.1"
    LEMMA_3 = "5.2"
    LEMMA_4 = "5.3"
    ANY_WEIGHTS = "LP"  # not in the paper: more than two weights, and some edge is big
    MANY_MACHINES = "LST"  # not in the paper: some job has more than two machines

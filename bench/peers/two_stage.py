"""A two-stage program, from its undecomposed MPS file and the first column of each block."""

from array import array
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import highspy


@dataclass
class Row:
    lower: float
    upper: float
    terms: list[tuple[int, float]] = field(default_factory=list)


@dataclass
class Stage:
    """The first stage, or one block. A block's costs carry its probability."""

    columns: range
    rows: list[Row] = field(default_factory=list)


class TwoStage:
    """As a minimisation, without the objective's constant."""

    def __init__(self, file: str, starts_file: str) -> None:
        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        if self.highs.readModel(file) == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS cannot read {file}.")
        lp = self.highs.getLp()
        self.sign = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1
        self.offset: float = lp.offset_
        self.cost = [self.sign * float(cost) for cost in lp.col_cost_]
        self.lower: list[float] = list(lp.col_lower_)
        self.upper: list[float] = list(lp.col_upper_)
        self.integers = {j for j, kind in enumerate(lp.integrality_) if kind == highspy.HighsVarType.kInteger}

        starts = [0, *array("i", Path(starts_file).read_bytes())]
        stages = [Stage(range(start, end)) for start, end in pairwise(starts)]
        rows = [Row(lower, upper) for lower, upper in zip(lp.row_lower_, lp.row_upper_, strict=True)]
        first, index, value = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
        for j in range(lp.num_col_):
            for k in range(first[j], first[j + 1]):
                rows[index[k]].terms.append((j, value[k]))
        for row in rows:
            if row.terms:
                stages[bisect_right(starts, row.terms[-1][0]) - 1].rows.append(row)
        self.first, *self.blocks = stages

    def minimised(self, objective: float) -> float:
        return self.sign * (objective - self.offset)

    def completed(self, plan: Sequence[float]) -> Sequence[float]:
        """Every column's value at this first stage, for the verifier. Empty where it has no recourse."""
        for j, value in enumerate(plan):
            self.highs.changeColBounds(j, value, value)
        self.highs.run()
        solved = self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return self.highs.getSolution().col_value if solved else []

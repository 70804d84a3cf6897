"""A hunt's odds on one case: the model's forecast at first, and more and more what its attempts measure."""

from math import exp
from typing import NamedTuple

from ..climb.attempt import Outcome
from ..climb.chains import LONGEST_RUN
from ..climb.costs import SECONDS_PER_WORK
from ..climb.series import FIRST_TRIALS, budget_of

MODEL_SECONDS = 0.05  # the model counts for as much as measuring for this long
DOUBT_SECONDS = 2.0
ECONOMY = 0.3  # twice the work in one attempt gives 2^(1 + ECONOMY) times the chance


class Effort(NamedTuple):
    """Seconds are nominal, counted from the work done, so the odds do not depend on the machine."""

    model: float  # families for each second, by the model
    attempts: int = 0
    arrivals: int = 0  # attempts that came to the last stage, and measured it
    seconds: float = 0.0
    chance: float = 0.0  # families that the attempts should have found
    promise: float = 0.0  # the same, had their work gone into attempts of full size

    def after(self, outcome: Outcome) -> "Effort":
        gain = max(1.0, LONGEST_RUN / budget_of(self.attempts)) ** ECONOMY
        return self._replace(
            attempts=self.attempts + 1,
            seconds=self.seconds + outcome.work * SECONDS_PER_WORK,
            arrivals=self.arrivals + (outcome.arrived and self.attempts >= FIRST_TRIALS.start),
            chance=self.chance + outcome.chance,
            promise=self.promise + outcome.chance * gain,
        )

    @property
    def rate(self) -> float:
        """Families for each second. Chances that came to nothing point to an obstacle, or to repeats."""
        doubt = (1 + self.chance) ** 2 * exp(min(self.chance / 3, 300))
        trust = (MODEL_SECONDS / (MODEL_SECONDS + self.seconds)) ** 1.5 / (1 + self.arrivals) ** 2
        return (min(self.model, 1.0) * trust + self.promise / (MODEL_SECONDS + self.seconds)) / doubt

    @property
    def forecast(self) -> float:
        """Seconds for a family. A few fruitless attempts say nothing against a model that expects weeks."""
        seconds = 1 / max(self.rate, 1e-300)
        return seconds if self.promise else min(seconds, max(1e6, 1 / max(self.model, 1e-300)))

    def priority(self, pending: float) -> float:
        """The rate, hopefully while it is little known, and less if seconds of work are pending already."""
        return (
            self.rate
            * (1 + DOUBT_SECONDS / (MODEL_SECONDS + self.seconds + pending))
            / (1 + pending / (1 + self.seconds)) ** 2
        )

"""What the model leaves unexplained: a level that drifts, plus noise that is new each period.

    error_t = level_t + noise_t        level_t = persistence · level_t-1 + shock_t

That is an ARMA(1,1) process. Variances are in units of the usual one-period-ahead variance.
"""

from typing import NamedTuple

import numpy as np

from wom_core.model.arrays import Floats, Ints

_CLIP = 2.0  # usual errors, past which a period counts for less (Huber's rule)
LEAST_NOISE = 1e-3  # even a perfect fit must not make a flat direction look steep


class Whitener(NamedTuple):
    kept: Floats  # of each error, by the time of the next
    root: Floats  # Cholesky's, as bands

    def apply(self, errors: Floats) -> Floats:
        """Make errors, a row a period, independent and alike."""
        from scipy.linalg.lapack import dtbtrs

        fresh = np.array(errors.reshape(len(errors), -1), order="F")
        fresh[1:] -= self.kept[:, None] * fresh[:-1]
        return dtbtrs(self.root, fresh, uplo="L", overwrite_b=1)[0].reshape(errors.shape)

    @property
    def log_determinant(self) -> float:
        return 2 * float(np.log(self.root[0]).sum())


class LevelDrift(NamedTuple):
    persistence: float
    gain: float  # the share of a surprise that goes into the level; 0 if it does not drift

    @property
    def shock(self) -> float:
        return self.gain * (1 - self.persistence**2 * (1 - self.gain))

    @property
    def spread(self) -> float:
        """The level's variance in the long run."""
        return self.shock / (1 - self.persistence**2)

    def whitener(self, places: Ints, doubt: Floats) -> Whitener:
        """Exact for errors seen at `places` only, so that a gap needs no filling in.

        Taking from each error what persists of the one before leaves a tridiagonal covariance.
        """
        from scipy.linalg.lapack import dpbtrf

        kept, own = self.persistence ** np.diff(places), 1 - self.gain + doubt
        bands = np.zeros((2, len(places)), order="F")
        bands[0] = own + self.spread
        bands[0, 1:] += kept**2 * (own[:-1] - self.spread)
        bands[1, :-1] = -kept * own[:-1]
        return Whitener(kept, dpbtrf(bands, lower=1)[0])

    def doubts(self, errors: Floats, usual: float) -> Floats:
        """For each period, the variance to add because it was far off. This is Kalman's filter,
        which skips NaN and moves only so far for an outlier."""
        level, variance, doubts = 0.0, self.spread, []
        keep, shock, noise = self.persistence, self.shock, 1 - self.gain
        for error in errors.tolist():
            total = variance + noise
            beyond = abs(error - level) / (_CLIP * usual * total**0.5) - 1
            doubt = beyond * total if beyond > 0 else 0.0
            doubts.append(doubt)
            if error == error:
                share = variance / (total + doubt)
                level, variance = level + share * (error - level), variance * (1 - share)
            level, variance = keep * level, keep**2 * variance + shock
        return np.array(doubts)


STEADY = LevelDrift(0.0, 0.0)
DRIFTS = (
    STEADY,
    *(LevelDrift(0.7, gain) for gain in (0.3, 0.6, 0.95)),
    *(LevelDrift(0.92, gain) for gain in (0.12, 0.25, 0.45, 0.7, 0.95)),
    *(LevelDrift(0.99, gain) for gain in (0.05, 0.12, 0.25, 0.45, 0.7, 0.95)),
)
# In -2 log-likelihood, for the two numbers that a drift adds.
COSTS = np.array([0.0 if drift == STEADY else 2.0 for drift in DRIFTS])

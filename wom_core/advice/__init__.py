"""One piece of advice: what to change, chosen by expected profit under uncertainty."""

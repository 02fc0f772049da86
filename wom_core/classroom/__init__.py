"""The classroom game: moves, scores, result codes and the leaderboard."""

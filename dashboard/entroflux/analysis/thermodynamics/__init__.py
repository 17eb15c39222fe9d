"""The paper's results on one steady state: loops, energy, circuits and Theorem 2."""

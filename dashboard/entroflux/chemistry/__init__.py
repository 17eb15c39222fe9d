"""Standard Gibbs energies. Only `equilibrator.py` knows eQuilibrator, and only a lookup loads it."""

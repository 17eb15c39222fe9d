"""Standard Gibbs energies. Only a lookup loads `equilibrator.py`, which knows eQuilibrator."""

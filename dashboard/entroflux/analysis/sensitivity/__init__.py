"""How a steady state depends on c."""

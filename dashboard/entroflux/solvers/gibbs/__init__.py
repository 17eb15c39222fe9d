"""c from Gibbs energies: potentials under which FBA's fluxes run downhill, and then Theorem 2."""

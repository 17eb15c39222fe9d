"""Many solves: sweeps, knock-outs and comparisons."""

"""The Kinetics panel."""

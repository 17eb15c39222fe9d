"""The formats of cobra and the COBRA Toolbox: JSON, YAML, .mat, and a model in memory."""

"""A table of data beside a model: its values by reaction, and the c that enzyme levels give."""

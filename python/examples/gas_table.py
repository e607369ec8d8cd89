"""From a table of a gas to a plot: `python gas_table.py [TABLE [FIELD]]` writes two files here."""

import sys
from pathlib import Path

import streamer_evans as se

table = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_name("model_gas.txt")
field = sys.argv[2] if len(sys.argv) > 2 else "-150kV/cm"

front = se.physical(field, table=table)
print(front)
front.plot("coefficients.png")  # the table, and the formula that the proof is for
front.dimensionless().curve().plot("dispersion.png")

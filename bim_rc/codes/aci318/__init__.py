"""ACI 318, in its 2019, 2002 and 1999 editions. Docstrings give the clause numbers of 2019."""

"""Lower and upper bounds on the collapse load of a pad, on tetrahedra."""

"""Tetrahedra round a pad, in a section that is drawn out along z."""

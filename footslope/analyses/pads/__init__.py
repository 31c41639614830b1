"""Limit analysis of a pad, which `bounds` and `design` share."""

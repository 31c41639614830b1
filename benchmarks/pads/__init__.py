"""Pads in three dimensions: known values, speed, random cases, measured loads, and the reduction by a slope."""

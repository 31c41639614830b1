"""From a Section to the problem of a pad in three dimensions."""

"""Fields in three dimensions: their values at any place, and their files."""

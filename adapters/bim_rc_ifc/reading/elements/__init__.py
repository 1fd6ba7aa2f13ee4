"""Makes the beams, slabs, walls and other parts of a Building from solids and facts."""

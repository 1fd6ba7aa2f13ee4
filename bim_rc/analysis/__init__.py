"""One grillage for each level: from a frame and its loads to beam lines with their force envelopes."""

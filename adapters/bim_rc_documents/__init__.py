"""The report, bending schedules, BVBS and BCF."""

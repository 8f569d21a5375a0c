"""Reading and writing tables, rasters and the survey folder."""

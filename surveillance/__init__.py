"""Read a surveillance file, as people save it, into one region's series of cumulative counts."""

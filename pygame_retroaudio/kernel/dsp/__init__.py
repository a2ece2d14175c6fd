"""Building blocks: ramps, the filter, and reading sampled sound at any speed."""

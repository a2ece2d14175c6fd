"""UI sound themes."""

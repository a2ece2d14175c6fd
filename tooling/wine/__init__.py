"""Windows Python under Wine, with the cross-built wheel installed. All of it is kept in build/wine/."""

"""The kernel's only C: atomics, a clock and the innermost loops. `foreign.pxd` declares them to Cython."""

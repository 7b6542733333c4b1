"""The scenes as SVG. Floats here place pixels, and decide nothing else."""

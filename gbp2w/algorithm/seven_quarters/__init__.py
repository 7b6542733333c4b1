"""More than two weights: the 7/4 algorithm of Ebenlendr, Krčál and Sgall."""

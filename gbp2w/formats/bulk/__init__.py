"""Large columns, numbered by NumPy. Each way gives what row by row would, or gives None."""

"""Monte Carlo on independent, exactly uniform recurrent configurations. Only this part needs Numba."""

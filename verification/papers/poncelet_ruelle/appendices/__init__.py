"""The objects that only the steps of appendices A and B speak about: integrals, and continued functions."""

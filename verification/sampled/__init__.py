"""What is made of samples: statistical verdicts, the fit of σ_{a,b} to the theory, and figures."""

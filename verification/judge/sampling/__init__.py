"""Statistical verdicts, for claims that nothing exact can reach."""

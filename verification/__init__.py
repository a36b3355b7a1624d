"""The judge: claims, verdicts and reports."""

"""The plots of reports and of the sampling commands."""

"""The numerical route for a claim with an order: exact values at growing distances, extrapolated."""

"""From equations to correlators: general solutions, the conditions on them, and the determinants of ω."""

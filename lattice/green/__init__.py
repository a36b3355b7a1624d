"""Green functions G and their zipper derivatives G′ (appendix A)."""

"""The ways of testing a claim. Each route gives a `Finding`; `verification.judge.verdict` weighs them."""

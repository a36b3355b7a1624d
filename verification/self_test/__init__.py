"""The checker is checked: every small change to a true claim must be refuted."""

"""Normal forms, which decide whether two expressions are equal and expand them at large distance."""

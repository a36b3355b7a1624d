"""A run written as text, Markdown, HTML, CSV and JUnit XML."""

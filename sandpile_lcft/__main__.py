"""``python -m sandpile_lcft`` is the command too."""

from sandpile_lcft import main

if __name__ == "__main__":
    main()

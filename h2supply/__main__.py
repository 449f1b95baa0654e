"""`python -m h2supply`, for where the command is not on the path."""

from h2supply.cli import main

if __name__ == "__main__":
    main()

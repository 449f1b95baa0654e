"""`python -m h2supply`, for where the command is not on the path."""

from h2supply.cli import start

if __name__ == "__main__":
    start()

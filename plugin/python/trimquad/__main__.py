"""The `trimquad` command of the pip package, and `python -m trimquad`."""
import os
import sys

from ._program import PROGRAM


def main() -> None:
    os.execv(PROGRAM, ["trimquad", *sys.argv[1:]])


if __name__ == "__main__":
    main()

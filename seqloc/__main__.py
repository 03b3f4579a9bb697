"""`python -m seqloc`."""

import sys

from seqloc.cli.main import main

if __name__ == "__main__":
    sys.exit(main())

"""`python -m scheduler`, the same program as `shaftplan`."""

import sys

from scheduler.cli import main

if __name__ == "__main__":
    sys.exit(main())

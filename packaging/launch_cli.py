"""The bundle's `lhfa` command."""

import sys

from lhfa_core.cli import main

if __name__ == "__main__":
    sys.exit(main())

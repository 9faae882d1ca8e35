"""`python -m ibteach` is the `ibteach` command."""

import sys

from ibteach.course.cli import main

if __name__ == "__main__":
    sys.exit(main())

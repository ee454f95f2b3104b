import os
import sys

# `python -m` puts the current folder first, where a project's modules could stand in for those that
# the commands import, and so be run. mypy skips the first entry, so it is replaced and not removed.
if not sys.flags.safe_path:
    sys.path[0] = os.path.dirname(os.__file__)

from measurand._cli.main import main

raise SystemExit(main())

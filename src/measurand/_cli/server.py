"""`measurand server`: the language server."""

import importlib.util
import sys
from argparse import Namespace

from measurand._errors import UnitError


def run(options: Namespace) -> int:
    if importlib.util.find_spec("pygls") is None:
        raise UnitError(
            'the server needs pygls, which the extra "all" has; install it with: '
            f'"{sys.executable}" -m pip install "pygls>=2"'
        )
    from measurand._server.handlers import serve

    return serve()

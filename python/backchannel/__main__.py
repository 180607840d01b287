"""``python -m backchannel`` is the ``backchannel`` command."""

from ._program import main

main()

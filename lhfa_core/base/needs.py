"""What an error or a warning needs from the user, apart from how it is given.

The core's sentence says what is needed. The command line then adds its flag
(`cli/hints.py`), and the window points to its control (`lhfa_gui/pointers.py`).
"""

from typing import NamedTuple


class Need(NamedTuple):
    name: str  # a setting; or an option or a tool, spelled as its flag or command with `_` for `-`
    value: str = ""  # a value that would do, if one is known

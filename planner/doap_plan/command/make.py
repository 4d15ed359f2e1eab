"""make plan: turns its variables into the options of doap-plan."""

import os
import sys

from . import die_on_interrupt, main

# These may also come from the environment. Names such as DATABASE or ALL are too common there.
FROM_ENVIRONMENT = set("""OUT OBJECTIVE HORIZON LENGTH LINKS SPACING TO CROSS ORIGINS DESTINATIONS WEIGHT BARRIERS
    PROPOSALS SNAP LAYER WHERE SRID TOLERANCE""".split())


def arguments() -> list[str]:
    import difflib

    from ..base import console
    from .options import AS_VARIABLES, TAKES_VALUE, variable_of

    console.use_spellings(AS_VARIABLES)
    given = os.environ.get("DOAP_GIVEN", "").split()
    options = {variable_of(name): name for name in TAKES_VALUE}
    for name in sorted(set(given) - {*options, "DATA", "PG_CONFIG"}):
        guesses = difflib.get_close_matches(name.upper(), [*options, "DATA"], 1)
        print(f"doap-plan: make plan has no variable {name}, so it is ignored."
              + "".join(f" Did you mean {guess}?" for guess in guesses), file=sys.stderr)

    result = []
    for variable, name in options.items():
        value = os.environ.get(variable, "").strip() if variable in FROM_ENVIRONMENT or variable in given else ""
        if TAKES_VALUE[name]:
            result.append(f"--{name}={value}")
        elif value.lower() not in ("", "0", "no", "false", "off"):
            result.append(f"--{name}")
    # The Makefile renames DATA, which means something else to PGXS.
    return [*result, "--", os.environ.get("DOAP_DATA", "").strip()]


if __name__ == "__main__":
    die_on_interrupt()
    sys.exit(main(arguments()))

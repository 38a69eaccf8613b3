"""Where saved cases, the lender's rates and county limits are kept."""

import os
from pathlib import Path

import platformdirs

DATA_SETTING = "REFI_ADVISOR_DATA"


def data_folder() -> Path:
    chosen = os.environ.get(DATA_SETTING)
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("refi-advisor", appauthor=False)

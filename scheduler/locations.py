"""Where the files that are not Python modules lie."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# app.py, pages/, .streamlit/ and sample_data/ lie beside the package in a checkout, and inside it in a wheel.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent

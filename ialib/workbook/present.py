"""Show a deck or a chapter in a lecture, through Voilà."""

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat

from ..errors import DataError
from ..pages import render
from .files import copy_workbook, workbook_files
from .markup import Markup, read_notebook
from .slides import is_deck, slides_of

_LAST_PORT = 65535


def own_copy(name: str) -> Path | None:
    """A file of the workbook under the current folder. A notebook need keep only its number."""
    path = Path(name)
    renamed = sorted(path.parent.glob(f"{path.name[:2]}_*.ipynb"))
    return next((each.resolve() for each in [path, *renamed] if each.is_file()), None)


def find_chapter(chapter: str, spare: Path, folders: Sequence[str] = ("notebooks",)) -> Path:
    """A notebook by path, or by number in the first of `folders` that has it.

    Your own copy comes first; ours is copied to `spare`.
    """
    if not chapter.isdecimal():
        return Path(chapter).expanduser().resolve()
    shipped = [name for name in workbook_files() if name.endswith(".ipynb")]
    for folder in folders:
        start = f"{folder}/{int(chapter):02}_"
        name = next((name for name in shipped if name.startswith(start)), start)
        if own := own_copy(name):
            return own
        if name in shipped:
            copy_workbook(spare)  # a chapter may write files, which must not land in the package
            return spare / name
    numbers = sorted(Path(name).name[:2] for name in shipped)
    raise DataError(f"There is no chapter {chapter}. Choose from {numbers[0]} to {numbers[-1]}.")


def _sharpen_figures(_request: Any, notebook: nbformat.NotebookNode, cwd: str) -> None:
    """Have matplotlib draw twice the pixels, to fill a large screen."""
    if notebook.metadata.kernelspec.language == "python":
        setting = nbformat.v4.new_code_cell("%config InlineBackend.figure_formats = ['retina']")
        notebook.cells.insert(0, setting)


def _deck_settings(folder: Path) -> dict[str, Any]:
    def live_deck(cells: list[nbformat.NotebookNode]) -> str:
        return render("workbook/deck.html", slides=slides_of(cells, Markup(folder, live=True)))

    return {
        "VoilaConfiguration": {"template": "ialib-deck", "prelaunch_hook": _sharpen_figures},
        "VoilaExporter": {"filters": {"live_deck": live_deck}},
    }


def present(chapter: str, port: int, *, open_browser: bool, page: bool = False) -> None:
    """Serve slides, or one scrolling `page`, to this machine alone, behind a token."""
    if not 0 < port <= _LAST_PORT:
        raise DataError(f"The port is {port}. Give a number from 1 to {_LAST_PORT}.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as spare:
        folders = ["notebooks"] if page else ["lectures", "notebooks"]
        path = find_chapter(chapter, Path(spare), folders)
        as_slides = is_deck(read_notebook(path)) and not page
        settings = {"VoilaConfiguration": {"template": "ialib"}}
        # Voilà looks for our templates under voila/templates on this path.
        templates = [str(Path(__file__).parent), os.environ.get("JUPYTER_PATH")]
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, templates))
        os.environ.setdefault("IALIB_PICTURE_SCALE", "2")  # explorers sharp on a large screen
        from traitlets.config import Config
        from voila.app import Voila

        which = f"the installed {path.relative_to(spare)}" if path.is_relative_to(spare) else path
        form = "slides (press M there for the menu)" if as_slides else "one page"
        print(f"Presenting {which} as {form}. Press Ctrl-C to stop.", flush=True)
        Voila.launch_instance(
            [
                str(path),
                "--Voila.ip=127.0.0.1",
                f"--port={port}",
                "--Voila.auto_token=True",
                f"--Voila.open_browser={open_browser}",
                "--show_tracebacks=True",
            ],
            config=Config(_deck_settings(path.parent) if as_slides else settings),
        )

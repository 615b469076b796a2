"""What a load format tells the rest of the package about itself."""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass
from pathlib import Path

from drivetrain_fatigue.loads.raw import RawFile

Channel = tuple[str, str, str]  # name, unit, description


@dataclass(frozen=True, eq=False)
class LoadFormat:
    """A kind of load file. To add one, define it in a module of its own and list it in `FORMATS`.

    Only the first three parameters are needed where a run is one file.

    Parameters
    ----------
    name : str
        The solver or file type.
    suffixes : tuple of str
        In lower case, with the dot. A folder search finds these, and unless there is `claims` they choose
        this reader.
    read : callable
        From a path to the `RawFile`: named channels of shape (samples,), in the file's own units and frames.
        It raises `InputError` for a damaged file, and imports any heavy library itself.
    claims : callable, optional
        Whether a path is of this format, where the suffixes do not tell.
    marks_run : callable, optional
        Whether a folder search takes a claimed file, where the suffixes do not tell.
    files_of : callable, optional
        Every file that the run at a path is read from. The cache watches them.
    list_channels : callable, optional
        Each channel's name, unit and description, where that needs less than `read`.
    preferred : tuple of str, optional
        Where files of one stem are one run: the suffixes of those that should stand for it, the best first.
    identity : callable, optional
        From an absolute path to a value that is equal for the files of one run, when they are named one by one.
    side_outputs : callable, optional
        Those of the matched files that the solver wrote beside its runs, and that are none.
    advice : callable, optional
        From a file and the quantities that it lacks, such as "Fx", to the words that say how to map them.
    usual_name : callable, optional
        From a quantity and its known channel names, the best first, to the one to ask users for.
    is_table : bool, optional
        Such files may hold anything, so beside a solver's results they count only if they hold hub loads.
    has_free_sensors : bool, optional
        Whether the solver's user chooses where on the shaft the loads are taken.
    """

    name: str
    suffixes: tuple[str, ...]
    read: Callable[[Path], RawFile]
    claims: Callable[[Path], bool] | None = None
    marks_run: Callable[[Path], bool] | None = None
    files_of: Callable[[Path], list[Path]] = lambda path: [path]
    list_channels: Callable[[Path], list[Channel]] | None = None
    preferred: tuple[str, ...] = ()
    identity: Callable[[Path], Hashable] = lambda path: path
    side_outputs: Callable[[Sequence[Path]], Collection[Path]] = lambda files: ()
    advice: Callable[[RawFile, Sequence[str]], str] | None = None
    usual_name: Callable[[str, Sequence[str]], str] = lambda role, names: f"{role} or {names[0]}"
    is_table: bool = False
    has_free_sensors: bool = False

    def takes(self, path: Path) -> bool:
        """Whether this is the reader of a file that a user names."""
        return self.claims(path) if self.claims else path.suffix.lower() in self.suffixes

    def finds(self, path: Path) -> bool:
        """Whether a folder search takes this file."""
        return self.marks_run(path) if self.marks_run else path.suffix.lower() in self.suffixes

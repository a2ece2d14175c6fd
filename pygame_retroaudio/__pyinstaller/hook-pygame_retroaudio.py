"""What a frozen game needs of us that PyInstaller cannot see for itself."""

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

_NOT_FOR_GAMES = {"__main__", "__pyinstaller", "cli", "demos"}

# The public names are imported on first use, and the kernel's modules import each other from C.
hiddenimports = collect_submodules(
    "pygame_retroaudio", filter=lambda name: _NOT_FOR_GAMES.isdisjoint(name.split("."))
)

# PyInstaller reads the source beside each compiled module, and would take the compiler along.
excludedimports = ["cython", "Cython"]

# The metadata holds our licence, and those of the packages that we bring along.
datas = collect_data_files("pygame_retroaudio.assets") + copy_metadata("pygame_retroaudio", recursive=True)

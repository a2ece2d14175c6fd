"""What a frozen game needs of us that PyInstaller cannot see for itself."""

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from pygame_retroaudio.__pyinstaller.licences import distributions, licence_files

_NOT_FOR_GAMES = {"__main__", "__pyinstaller", "cli", "demos"}

# The public names are imported on first use, and the kernel's modules import each other from C.
hiddenimports = collect_submodules(
    "pygame_retroaudio", filter=lambda name: _NOT_FOR_GAMES.isdisjoint(name.split("."))
)

# PyInstaller reads the source beside each compiled module, and would take the compiler along.
excludedimports = ["cython", "Cython"]

datas = collect_data_files("pygame_retroaudio.assets")
datas += [folder for name in distributions() for folder in copy_metadata(name)]
datas += licence_files()

"""Which shared libraries this process has loaded, and from which files."""

import ctypes
import os
import sys
from ctypes import c_char_p, c_void_p
from pathlib import Path

if sys.platform == "win32":
    _kernel32 = ctypes.WinDLL("kernel32")
    _FROM_ADDRESS, _NO_NEW_REFERENCE = 4, 2

    def loaded_copy(file: str | Path) -> Path | None:
        """The library of that name which is in use. Windows tells libraries apart by name, whatever their folder."""
        return _module_file(ctypes.c_wchar_p(Path(file).name), 0)

    def file_at(address: int) -> Path | None:
        """The library that a function belongs to."""
        return _module_file(c_void_p(address), _FROM_ADDRESS)

    def _module_file(key: object, flags: int) -> Path | None:
        module, path = c_void_p(), ctypes.create_unicode_buffer(32768)
        if not _kernel32.GetModuleHandleExW(flags | _NO_NEW_REFERENCE, key, ctypes.byref(module)):
            return None
        return Path(path.value) if _kernel32.GetModuleFileNameW(module, path, len(path)) else None

else:

    class _DlInfo(ctypes.Structure):
        _fields_ = (("file", c_char_p), ("base", c_void_p), ("symbol", c_char_p), ("start", c_void_p))

    def loaded_copy(file: str | Path) -> Path | None:
        """That file, if it is in use."""
        try:
            ctypes.CDLL(os.fspath(file), os.RTLD_NOLOAD)
        except OSError:
            return None
        return Path(file)

    def file_at(address: int) -> Path | None:
        """The library that a function belongs to."""
        info = _DlInfo()
        found = ctypes.CDLL(None).dladdr(c_void_p(address), ctypes.byref(info))
        return Path(os.fsdecode(info.file)).resolve() if found and info.file else None

"""What the checks of the installed program ask of Windows: its windows, console and registry."""

import _winapi
import contextlib
import ctypes
import msvcrt
import os
import subprocess
import time
import winreg
from ctypes import wintypes

kernel32, user32 = ctypes.WinDLL("kernel32"), ctypes.WinDLL("user32")
UNINSTALL_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\LakeHeatFluxAnalyzer"
SHARE_NOTHING, SHARE_READ, SHARE_READ_WRITE = 0, 1, 3
_WM_CLOSE = 0x10


def wait_for(condition, what, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {what}"
        time.sleep(0.2)
    return found


def registry_value(key, name=""):
    """From the current user's part of the registry; None if it is not there."""
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except FileNotFoundError:
        return None


@contextlib.contextmanager
def users_file_type(ending):
    """Windows adds the user's file types to the computer's. Wine does not, so this does."""
    file_type = registry_value(rf"Software\Classes\{ending}")
    keys = [ending, rf"{file_type}\shell\open\command"]
    for key in keys:
        value = registry_value(rf"Software\Classes\{key}")
        winreg.SetValue(winreg.HKEY_CLASSES_ROOT, key, winreg.REG_SZ, value)
    try:
        yield
    finally:
        for key in keys:
            winreg.DeleteKey(winreg.HKEY_CLASSES_ROOT, key)


def window_titled(start):
    found = []

    @ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)
    def visit(window, _):
        title = ctypes.create_unicode_buffer(300)
        user32.GetWindowTextW(wintypes.HWND(window), title, len(title))
        if title.value.startswith(start):
            found.append(wintypes.HWND(window))
        return True

    user32.EnumWindows(visit, 0)
    return found[0] if found else None


def close_window(window):
    """As a click on its cross does. Returns when the program has ended."""
    process_id = wintypes.DWORD()
    user32.GetWindowThreadProcessId(window, ctypes.byref(process_id))
    process = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process_id.value)
    user32.PostMessageW(window, _WM_CLOSE, 0, 0)
    ended = _winapi.WaitForSingleObject(process, 120_000) == _winapi.WAIT_OBJECT_0
    _winapi.CloseHandle(process)
    assert ended, "the program did not end when its window was closed"


@contextlib.contextmanager
def held_open(path, access, sharing):
    handle = _winapi.CreateFile(str(path), access, sharing, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


def shown_on_console(command, code_page):
    """Runs the command in a new console. Gives its exit status, and the text on the screen."""
    kernel32.FreeConsole()
    assert kernel32.AllocConsole()
    screen = os.open("CONOUT$", os.O_RDWR)
    try:
        assert kernel32.SetConsoleOutputCP(code_page)
        status = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=screen, stderr=screen)
        text, count = ctypes.create_unicode_buffer(20_000), wintypes.DWORD()
        handle, top_left = wintypes.HANDLE(msvcrt.get_osfhandle(screen)), 0
        kernel32.ReadConsoleOutputCharacterW(
            handle, text, len(text) - 1, top_left, ctypes.byref(count)
        )
        return status, text[: count.value]
    finally:
        os.close(screen)
        kernel32.FreeConsole()

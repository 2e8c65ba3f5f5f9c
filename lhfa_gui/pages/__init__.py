"""The further pages. They need numpy and matplotlib, so they load behind the window."""

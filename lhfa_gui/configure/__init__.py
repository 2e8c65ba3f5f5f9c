"""The first page, laid out as the MATLAB window is. It needs no heavy import."""

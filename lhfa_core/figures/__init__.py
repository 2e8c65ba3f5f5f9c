"""matplotlib figures, made without pyplot, for the window and the command line alike."""

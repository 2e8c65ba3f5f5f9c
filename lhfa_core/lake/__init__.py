"""A lake's own files: finding them, reading them, and what is known of the site."""

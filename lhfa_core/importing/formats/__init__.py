"""What is known of loggers and services."""

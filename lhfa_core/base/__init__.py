"""What every layer uses: errors, notices, limits, progress, threads, time and arrays."""

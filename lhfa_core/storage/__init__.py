"""Writing so that nothing is lost: the lock, the transaction, the history, and the results file."""

"""The upload page: a zip in, results out.

server.py, intake.py    waitress: starting, stopping, and which request bodies are read
pages.py, guards.py     Flask: the addresses, and who may use them
runs.py, process.py     the queue, and the limits on each run's process
worker.py, lakes.py     that process, and what it does with each lake
job.py                  the files through which the server and that process talk
"""

"""The revised method worked one record at a time, for the tests to compare the program with.

It is transcribed from the written formulae (docs/method.md; Woolway et al. 2015 and GLEON's user
manual), in their own form and with their own numbers. It must import nothing from the program.
"""

"""The language server. Its own process only keeps texts and answers; the engines have their own.

handlers      the protocol's requests and notifications
protocol      our records in the protocol's types
session       the open files, and the project that each is in
supervisor    one project's two engines, and what each should look at next
buffer        one open file, and what is shown for it
engines/      what runs in the engines' processes
"""

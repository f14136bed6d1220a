"""The notes that the queue itself leaves on a job. SQL writes them in English, and they are translated when read."""

import re

from db.records import Job
from language.catalogues import language_of
from language.messages import Message, say

_NOTES = (
    say("Queued"),
    say("Running"),
    say("Cancelled"),
    say("Cancelled with its parent"),
    say("Removed"),
    say("{ended} of {parts} parts done"),
    say("Queued again: its worker was lost"),
    say("Queued again: the database's disk is full"),
    say("The job lost its worker {times} times, the most allowed. It may be what kills them."),
)
_PATTERNS = {note.template: re.compile(re.sub(r"\{(\w+)\}", r"(?P<\1>\\d+)", note.template)) for note in _NOTES}


def message_of(job: Job) -> str:
    """In the job's language, as its answer or the reason for its failure already is."""
    for template, pattern in _PATTERNS.items() if job.language else ():
        if found := pattern.fullmatch(job.message):
            return Message(template, found.groupdict()).render(language_of(job.language))
    return job.message

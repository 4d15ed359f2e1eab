"""What every part needs: messages, the console, and a process that can be stopped."""

from . import console
from .forks import in_another_process
from .messages import Notes, Refusal
from .phrases import (Noun, amount, capitalised, counted, distance, first_few, listed, may_be_thousands, percent,
                      with_article)
from .secrecy import PASSWORD, may_hold_password, without_passwords
from .shortages import is_out_of_memory, is_out_of_space, shortage_in
from .supervisor import Stopped, Supervisor, catch_signals, die_with_parent, uninterrupted

__all__ = ["PASSWORD", "Notes", "Noun", "Refusal", "Stopped", "Supervisor", "amount", "capitalised", "catch_signals",
           "console", "counted", "die_with_parent", "distance", "first_few", "in_another_process", "is_out_of_memory",
           "is_out_of_space", "listed", "may_be_thousands", "may_hold_password", "percent", "shortage_in",
           "uninterrupted", "with_article", "without_passwords"]

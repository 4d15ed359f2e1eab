"""The question, as SQL and in words, and its answer."""

from .answer import Answer, answer
from .gains import newly_within
from .nouns import counted_as, gain_noun, kind_of_trip, shown_gain
from .question import Listing, Question, choose_question
from .question_in_words import describe_question
from .ranking import choose_leeway
from .tables import Effect, Trips

__all__ = ["Answer", "Effect", "Listing", "Question", "Trips", "answer", "choose_leeway", "choose_question",
           "counted_as", "describe_question", "gain_noun", "kind_of_trip", "newly_within", "shown_gain"]

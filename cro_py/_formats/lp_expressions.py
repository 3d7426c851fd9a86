"""The words of the LP format, and the sums that they make."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field

from .text import FormatError

# A name may hold anything inside its own brackets, as w[1,-2] does.
_PLAIN = r"[^\s+\-*^<>=:\[\]()]"
_BRACKETED = r"\[[^\s\[\]]*\]|\((?:[^\s()]|\([^\s()]*\))*\)"
NAME = rf"(?![/,.]){_PLAIN}+(?:(?:{_BRACKETED}){_PLAIN}*)*"
_WORD = re.compile(
    r"\n[ \t]*[^\s:<>=]+[ \t]*:"  # a label at the start of a line
    r"|[\n+\-]|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+\-]?[0-9]+)?"
    rf"|{NAME}(?:[ \t]*:)?|[<>=]+|\S"
)
_NOT_A_NAME = frozenset("0123456789.\n+-*^<>=:[]()/,")
RELATIONS = {"<": "<", "<=": "<", "=<": "<", ">": ">", ">=": ">", "=>": ">", "=": "=", "==": "="}
_DEEPEST = 50
END = "\n:"  # it looks like a label, so every loop stops at it


@dataclass
class Sum:
    constant: float = 0.0
    columns: list[int] = field(default_factory=list)
    factors: list[float] = field(default_factory=list)
    products: list[tuple[int, int, float]] = field(default_factory=list)

    def add(self, other: Sum, factor: float) -> None:
        self.constant += factor * other.constant
        self.columns += other.columns
        self.factors += [factor * value for value in other.factors]
        self.products += [(i, j, factor * value) for i, j, value in other.products]


def is_name(word: str) -> bool:
    return word[0] not in _NOT_A_NAME and word[-1] != ":"


def is_label(word: str) -> bool:
    return word[-1] == ":" and len(word) > 1


def _is_number(word: str) -> bool:
    return word[0] in "0123456789." and word != "."


class Words:
    """One section, and a place in it. A line end is a word too."""

    def __init__(self, text: str, first_line: int, columns: dict[str, int]) -> None:
        # A product may be broken before its sign. Moving the break keeps the count of lines.
        text = re.sub(r"(\n\s*)([*^])", r"\2\1", text) if "*" in text or "^" in text else text
        self.words, self.place = [*_WORD.findall("\n" + text), END], 0
        self.first_line, self.columns = first_line, columns

    def fault(self, cause: str) -> FormatError:
        place = self.place
        while place > 1 and self.words[place][0] == "\n":
            place -= 1
        breaks = sum(word[0] == "\n" for word in self.words[1 : place + 1])
        return FormatError(self.first_line + breaks, cause)

    def unexpected(self, wanted: str) -> FormatError:
        word = self.words[self.place]
        advice = "; write numbers as in -1234.5" if word == "," else ""
        found = "nothing more" if word[0] == "\n" else repr(word)
        return self.fault(f"expected {wanted}, but found {found}{advice}")

    def next_word(self) -> str:
        """Skips line ends, and does not take it."""
        while self.words[self.place] == "\n":
            self.place += 1
        return self.words[self.place]

    def beyond_line_end(self) -> str:
        place = self.place
        word = self.next_word()
        self.place = place
        return word

    def take(self, word: str) -> bool:
        found = self.beyond_line_end() == word
        if found:
            self.next_word()
            self.place += 1
        return found

    def take_label(self) -> str | None:
        word = self.next_word()
        if word == END or not is_label(word):
            return None
        self.place += 1
        return word[:-1].strip()

    def take_number(self) -> float:
        if not _is_number(word := self.next_word()):
            raise self.unexpected("a number")
        if math.isinf(value := float(word)):
            raise self.fault(f"{word} is too large")
        self.place += 1
        return value

    def take_variable(self) -> int:
        if not is_name(name := self.next_word()):
            raise self.unexpected("a variable")
        if name not in self.columns and re.search(r"/[0-9.]+$|;$", name):
            raise self.fault(
                f"{name!r} looks like a division or a statement's end, which the format lacks"
            )
        self.place += 1
        return self.columns.setdefault(name, len(self.columns))

    def take_sum(self, *, to_line_end: bool = False, depth: int = 0) -> Sum:
        """Up to a word that cannot go on with it."""
        total, words, columns, first = Sum(), self.words, self.columns, True
        while True:
            place = self.place
            word = words[place]
            if word == "\n" and not (to_line_end and not first):
                self.place += 1
                continue
            sign = 1.0
            if word == "+" or word == "-":
                sign, place = (-1.0 if word == "-" else 1.0), place + 1
            elif not first or word[0] in "<>=)]" or is_label(word):
                return total
            first, factor = False, 1.0
            # The usual term, of a known variable, is taken here without a call.
            if words[place][0] in "0123456789" and words[place + 1] in columns:
                factor, place = float(words[place]), place + 1
            if words[place] in columns and words[place + 1] not in ("*", "^") and factor < math.inf:
                total.columns.append(columns[words[place]])
                total.factors.append(sign * factor)
                self.place = place + 1
            else:
                self.take_term(total, to_line_end, depth)

    def take_term(self, total: Sum, to_line_end: bool, depth: int) -> None:
        factor = 1.0
        while (word := self.next_word()) in ("+", "-"):
            factor, self.place = (-factor if word == "-" else factor), self.place + 1
        if word.lower() in ("inf", "infinity") and word not in self.columns:
            total.constant, self.place = total.constant + factor * math.inf, self.place + 1
            return
        if _is_number(word):
            factor *= self.take_number()
            word = self.words[self.place] if to_line_end else self.beyond_line_end()
            if not (self.take("*") or is_name(word) or word in ("(", "[")):
                total.constant += factor
                return
        if self.take("("):
            total.add(self.take_group(")", depth), factor)
        elif self.take("["):
            group = self.take_group("]", depth)
            if not self.take("/") or self.take_number() != 2:
                raise self.fault(
                    "only the objective may have quadratic terms, written as in [ x^2 ] / 2"
                )
            total.add(group, factor / 2)
        else:
            self.take_variables(total, factor)

    def take_group(self, closing: str, depth: int) -> Sum:
        if depth >= _DEEPEST:
            raise self.fault("the brackets are nested too deeply")
        group = self.take_sum(depth=depth + 1)
        if not self.take(closing):
            raise self.unexpected(f"+, - or {closing}")
        return group

    def take_variables(self, total: Sum, factor: float) -> None:
        j = self.take_variable()
        if self.take("^"):
            if self.take_number() != 2:
                raise self.fault("a power must be 2")
            total.products.append((j, j, factor))
        elif self.take("*"):
            total.products.append((j, self.take_variable(), factor))
        else:
            total.columns.append(j)
            total.factors.append(factor)

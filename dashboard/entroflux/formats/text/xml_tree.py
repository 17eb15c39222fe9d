"""XML as a small tree, read within limits. Prefixes are dropped, and so are annotations."""

import re
from contextlib import AbstractContextManager
from xml.etree.ElementTree import Element, SubElement
from xml.parsers import expat

from entroflux.formats.draft import located
from entroflux.formats.limits import (
    MAX_DEPTH,
    MAX_ITEMS,
    MAX_METABOLITES,
    MAX_REACTIONS,
    check_count,
    too_deep,
)
from entroflux.model.errors import InputError

LINE = "#line"
"""The attribute that holds an element's line. No file can use this name."""
OWN = "entroflux:settings"
_FBA_DRAFT = "fba:fluxBalance"
"""Before fbc, CBMPy and FAME kept the bounds and the objective in this annotation of the model."""

# These make up most of a large model, and say nothing about its fluxes.
_SKIPPED = {"annotation", "geneProductAssociation", "listOfGeneProducts", "listOfLayouts"}
_ELEMENT_COST = 4
"""An element takes the memory of this many attributes."""
_MOST_ATTRIBUTES = 1000
_CHUNK = 1 << 20


def blame(element: Element) -> AbstractContextManager[None]:
    return located(f"On line {element.get(LINE)}", int(element.get(LINE, 0)))


def refuse_entities(*_: object) -> None:
    raise InputError("The XML declares entities, which are refused: they can expand without end.")


class _Builder:
    def __init__(self) -> None:
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.EntityDeclHandler = refuse_entities
        self.parser.AttlistDeclHandler = refuse_entities
        self.path = [Element("document")]
        self.words: list[str] = []
        self.hidden = self.items = self.reactions = 0
        self.in_notes = False
        self._listen()

    def _listen(self) -> None:
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self.words.append

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        self.items += _ELEMENT_COST + len(attributes)
        self.reactions += tag == "reaction"
        check_count(self.items, 2 * MAX_ITEMS, "XML elements and attributes")
        check_count(self.reactions, MAX_REACTIONS, "reactions")
        if len(self.path) > MAX_DEPTH:
            raise too_deep()
        if tag in _SKIPPED or tag == "notes":
            self.hidden, self.in_notes = 1, tag == "notes"
            self.words.clear()
            self.parser.StartElementHandler = self._start_hidden
            self.parser.EndElementHandler = self._end_hidden
            if not self.in_notes:
                self.parser.CharacterDataHandler = None
            return
        if tag == "sep":
            self.path[-1].set("before", "".join(self.words))
        self.words.clear()
        local = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        local[LINE] = str(self.parser.CurrentLineNumber)
        self.path.append(SubElement(self.path[-1], tag, local))

    def _end(self, _: str) -> None:
        element = self.path.pop()
        if self.words:
            element.text = "".join(self.words).strip() or None
            self.words.clear()

    def _start_hidden(self, name: str, attributes: dict[str, str]) -> None:
        if name == _FBA_DRAFT and self.hidden == 1 and len(self.path) == 3 and not self.in_notes:
            self.hidden = 0
            self._listen()
            self.path.append(SubElement(self.path[-1], "annotation"))
            self._start(name, attributes)
            return
        self.hidden += 1
        # Gene rules can nest deeply in honest files.
        if self.hidden > 10 * MAX_DEPTH:
            raise too_deep()
        if name == OWN and self.path[-1].find("settings") is None:
            SubElement(self.path[-1], "settings", attributes)

    def _end_hidden(self, name: str) -> None:
        self.hidden -= 1
        if self.in_notes and name.rpartition(":")[2] in ("p", "br", "div", "li"):
            self.words.append("\n")
        if not self.hidden:
            if self.in_notes:
                self.path[-1].set("notes", "".join(self.words))
            self.words.clear()
            self._listen()


def parse_xml(text: str) -> Element:
    """The root element. The text of an element's notes becomes its attribute "notes"."""
    # Counting is a hundred times faster than parsing.
    check_count(text.count("<reaction "), MAX_REACTIONS, "reactions")
    check_count(text.count("<species "), MAX_METABOLITES, "metabolites")
    check_count(text.count("<") - text.count("</"), MAX_ITEMS, "XML elements")
    builder = _Builder()
    # A declaration must come first, but people leave blank lines above it.
    text = re.sub(r"\A(\s*)<\?xml[^>]*\?>", r"\1", text, count=1)
    try:
        for start in range(0, len(text), _CHUNK):
            chunk = text[start : start + _CHUNK]
            # Expat takes in a whole tag before it reports any of it.
            if "<" not in chunk:
                check_count(chunk.count("="), _MOST_ATTRIBUTES, "attributes in one XML tag")
            builder.parser.Parse(chunk.encode(errors="replace"), False)
        builder.parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in ("no element found", "unclosed token"):
            cause = "it is cut short"
        place = f"line {error.lineno}, column {error.offset + 1}"
        raise InputError(f"The XML is broken on {place}: {cause}.", error.lineno) from None
    if not len(builder.path[0]):
        raise InputError("The XML has no content.")
    return builder.path[0][0]

"""Text as people save it: any common encoding, line end and invisible character."""

import codecs
import re

from entroflux.formats.limits import MAX_BYTES
from entroflux.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
# What copying leaves behind: a terminal's colours, padding, and the fence round a block of code.
_LITTER = re.compile(r"\x1b\[[0-9;]*m|(?<!\x00)\x00++(?![\w.])")
_FENCE = re.compile(r"(?:\A|(?<=[\r\n]))```[\w-]*(?=[\r\n]|\Z)")
_SAMPLE = 65_536
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\x1a]")
_LINE_END = re.compile("\r{0,2}\n|[\r\x85\u2028\u2029]")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every Latin letter.
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 10:
        return "utf-16-be"
    return None


def is_text(data: bytes) -> bool:
    return _wide_encoding(data) is not None or len(_CONTROL.findall(data[:512])) < 5


def opening(data: bytes) -> str:
    """The start of a text file, good enough to tell its format; empty for a binary file."""
    if not is_text(data):
        return ""
    return unix_lines(_tidy(data[:_SAMPLE].decode(_wide_encoding(data) or "utf-8", "replace")))


def _tidy(text: str) -> str:
    text = text.lstrip("\ufeff")
    text = _LITTER.sub("", text) if "\x00" in text or "\x1b" in text else text
    return _FENCE.sub("", text) if "```" in text else text


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a sentence if its encoding had to be guessed."""
    wide = _wide_encoding(data)
    # One emoji makes Python keep every character of the text in four bytes.
    if len(data) > MAX_BYTES // 4 and not wide and any(lead in data for lead in range(0xF0, 0xF5)):
        limit = MAX_BYTES // 4 // 10**6
        raise InputError(f"The file is too large: the limit is {limit} MB for text with emoji.")
    try:
        return _tidy(data.decode(wide or "utf-8")), ()
    except UnicodeDecodeError as error:
        if wide:
            raise InputError(f"The text is damaged or cut short at byte {error.start}.") from None
    data = data.removeprefix(codecs.BOM_UTF8)
    encoding = _legacy_encoding(data)
    note = f"The text is not UTF-8, so it was read as {encoding}."
    return _tidy(data.decode(encoding, "replace")), (note,)


def _legacy_encoding(data: bytes) -> str:
    # Detectors guess wildly from a few accents, and Western text has no long runs of them.
    if re.search(rb"[\x80-\xff]{4}|\x81[\xa8\xa9\xcb\xcc]|\xa1\xfa", data[:_SAMPLE]):
        from charset_normalizer import from_bytes

        common = ["cp932", "gb18030", "cp949", "big5", "cp1251", "cp1253", "cp1252"]
        if best := from_bytes(data[:_SAMPLE], cp_isolation=common).best():
            return best.encoding
    return "cp1252" if not re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "mac-roman"


def plain(text: str) -> str:
    """Without invisible characters, and with each run of any white space as one space."""
    return " ".join((text if text.isascii() else _INVISIBLE.sub("", text)).strip("\x1a").split())


def unix_lines(text: str) -> str:
    return text if text.isascii() and "\r" not in text else _LINE_END.sub("\n", text)


def quoted(text: object) -> str:
    """A piece of a file, quoted and cut short for a message."""
    piece = str(text)
    return f"'{piece if len(piece) <= 60 else piece[:57] + '...'}'"


def spelling(words: str) -> str:
    """What is left of a keyword or a header when case, spaces and punctuation do not count."""
    return "".join(filter(str.isalnum, words.casefold()))

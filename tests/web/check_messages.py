"""Fails if a sentence in the C sources is not in the catalogue of messages, or the reverse."""
import collections
import json
import pathlib
import re
import sys

ROOT = pathlib.Path(__file__).resolve().parents[2]
# Entries that no single literal equals: see docs/web-code.md.
VARIANTS = "variants.json"
TOKEN = re.compile(r'''/\*.*?\*/|^\#include[^\n]*|'(?:\\.|[^'\\])*'
                       |(?P<text>(?:"(?:\\.|[^"\\])*"\s*)+)|(?P<call>\w*)\(|(?P<end>\))''',
                   re.DOTALL | re.MULTILINE | re.VERBOSE)
CONVERSION = re.compile(r"%(?:%|[-+#.*\dhljz]*[a-zA-Z])")
PLACEHOLDER = re.compile(r"\{[*?]?(\d+)\}")
# Text in these calls never reaches a reply.
UNSEEN_CALLS = {"log_line", "static_assert", "_Static_assert", "assert", "fputs", "fprintf",
                "sd_notifyf", "strspn", "strcspn"}
NOT_PROSE = re.compile(r"^[\[{][][{}sSiIoOfbn?*#%+,:! ]*$"
                       r"|\b(SELECT|FROM|BETWEEN|WHERE|INTO|PRAGMA|ORDER BY)\b"
                       r"|^(text|application)/|^attachment;|\|$|^[a-z_]+( [a-z]*_[a-z_]*)+$")


def literals(source):
    """Each string literal, joined to its neighbours, and whether a reply could show it."""
    calls = []
    for token in TOKEN.finditer(source):
        if token["call"] is not None:
            calls.append(token["call"])
        elif token["end"]:
            del calls[-1:]
        elif token["text"]:
            text = "".join(re.findall(r'"((?:\\.|[^"\\])*)"', token["text"]))
            text = re.sub(r'\\(["\\n])', lambda found: found[1].replace("n", "\n"), text)
            is_query = source[:token.start()].endswith(".query = ")
            yield text, not is_query and not UNSEEN_CALLS.intersection(calls)


def is_sentence(text):
    return (" " in text and re.search("[a-z]{2}", CONVERSION.sub("", text)) is not None
            and not NOT_PROSE.search(text))


def read_catalogue():
    """(file name, code, English, Chinese) for every entry."""
    return [(file.name, code, *texts) for file in sorted(ROOT.glob("src/messages/*.json"))
            for code, texts in json.loads(file.read_text(), object_pairs_hook=list)]


def read_sources():
    """Every literal, and the sentences that a reply could show, each with a file that has it."""
    exempt = json.loads((ROOT / "tests/web/not-messages.json").read_text())
    exempt_texts = {text for texts in exempt["texts"].values() for text in texts}
    every, sentences = set(), {}
    for file in sorted([*ROOT.glob("src/**/*.[ch]"), *ROOT.glob("include/**/*.h")]):
        name = str(file.relative_to(ROOT))
        for text, shown in literals(file.read_text()):
            every.add(text)
            if (shown and is_sentence(text) and text not in exempt_texts
                    and not name.startswith(tuple(exempt["paths"]))):
                sentences.setdefault(text, name)
    return every, sentences, exempt_texts


def faults_of_entries(catalogue, every):
    for column, what in (1, "code"), (2, "English"):
        for value, count in collections.Counter(entry[column] for entry in catalogue).items():
            if count > 1:
                yield f"{count} entries have the {what} {value!r}"
    for file, code, english, chinese in catalogue:
        count = sum(found != "%%" for found in CONVERSION.findall(english))
        if not re.fullmatch("[a-z][a-z0-9_]*", code):
            yield f"{file}: {code}: a code is lower case, with underscores"
        if not CONVERSION.sub("", english):
            yield f"{file}: {code}: would match any text"
        if any(not 1 <= int(number) <= count for number in PLACEHOLDER.findall(chinese)):
            yield f"{file}: {code}: the Chinese names an argument that the English lacks"
        if file != VARIANTS and english not in every:
            yield f"{file}: {code}: no source has {english!r}"


def faults():
    catalogue = read_catalogue()
    every, sentences, exempt_texts = read_sources()
    known = {english for _, _, english, _ in catalogue}
    yield from faults_of_entries(catalogue, every)
    for text in sorted(exempt_texts - every):
        yield f"not-messages.json: no source has {text!r}"
    for text, name in sentences.items():
        if text not in known:
            yield f"{name}: src/messages has no entry for {text!r}"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)

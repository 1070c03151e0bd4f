"""Workbooks written and read with the standard library, and so independently of the daemon."""
import collections
import io
import re
import zipfile
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
# A number with one of these formats, and a formula with its saved value or None.
Typed = collections.namedtuple("Typed", "number style")
Formula = collections.namedtuple("Formula", "saved")
DATE, TIME, DATE_AND_TIME, MEGAWATTS = 1, 2, 3, 4
STYLES = ('<styleSheet><numFmts><numFmt numFmtId="170" formatCode="[$-804]yyyy/m/d\\ h:mm"/>'
          '<numFmt numFmtId="171" formatCode="[Red]0.0&quot; MW day&quot;"/></numFmts>'
          '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>'
          + "".join(f'<xf numFmtId="{code}"/>' for code in (31, 20, 170, 171))
          + "</cellXfs></styleSheet>")


def letters(column):
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def cell_xml(address, value, strings):
    if isinstance(value, Typed):
        return f'<c r="{address}" s="{value.style}"><v>{value.number!r}</v></c>'
    if isinstance(value, Formula):
        saved = "" if value.saved is None else f"<v>{value.saved}</v>"
        return f'<c r="{address}"><f>Z1*2</f>{saved}</c>'
    if isinstance(value, bool):
        return f'<c r="{address}" t="b"><v>{value:d}</v></c>'
    if isinstance(value, str):
        return f'<c r="{address}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
    return f'<c r="{address}"/>' if value is None else f'<c r="{address}"><v>{value!r}</v></c>'


def relations(targets):
    return "<Relationships>" + "".join(
        f'<Relationship Id="r{number}" Type="{RELATIONS}/{kind}" Target="{path}"/>'
        for number, (kind, path) in enumerate(targets)) + "</Relationships>"


def write(sheets, merged=(), hidden=(), since_1904=False, replaced=None):
    """A workbook of {name: rows}. `merged` has ranges of each sheet, and `replaced` whole parts."""
    strings, parts = {}, {}
    for number, rows in enumerate(sheets.values()):
        cells = "".join(f'<row r="{r + 1}">' + "".join(
            cell_xml(f"{letters(c)}{r + 1}", value, strings) for c, value in enumerate(row))
            + "</row>" for r, row in enumerate(rows))
        ranges = "".join(f'<mergeCell ref="{area}"/>' for area in merged)
        parts[f"xl/{number}.xml"] = (f'<worksheet xmlns="{MAIN}"><sheetData>{cells}</sheetData>'
                                     f"<mergeCells>{ranges}</mergeCells></worksheet>")
    listed = "".join(f'<sheet name={quoteattr(name)} r:id="r{number}" '
                     f'state="{"hidden" if name in hidden else "visible"}"/>'
                     for number, name in enumerate(sheets))
    parts.update({
        "_rels/.rels": relations([("officeDocument", "xl/workbook.xml")]),
        "xl/_rels/workbook.xml.rels": relations(
            [("worksheet", f"{number}.xml") for number in range(len(sheets))]
            + [("styles", "styles.xml"), ("sharedStrings", "/xl/strings.xml")]),
        "xl/workbook.xml": f'<workbook xmlns:r="{RELATIONS}">'
                           f'<workbookPr date1904="{since_1904:d}"/>'
                           f"<sheets>{listed}</sheets></workbook>",
        "xl/styles.xml": STYLES,
        "xl/strings.xml": "<sst>" + "".join(
            f"<si><r><t>{escape(text[:1])}</t></r><r><t>{escape(text[1:])}</t></r>"
            "<rPh><t>guide</t></rPh></si>" for text in strings) + "</sst>",
        **(replaced or {})})
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as book:
        for name, text in parts.items():
            book.writestr(name, text)
    return packed.getvalue()


def read(content):
    """{name: rows} of a workbook that the daemon wrote, which must hold no formula."""
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        def found(part, tag):
            return ElementTree.fromstring(book.read(f"xl/{part}.xml")).iter(f"{{{MAIN}}}{tag}")

        strings = ["".join(item.itertext()) for item in found("sharedStrings", "si")]
        sheets = {}
        for number, sheet in enumerate(found("workbook", "sheet"), 1):
            assert not list(found(f"worksheets/sheet{number}", "f"))
            rows = sheets[sheet.get("name")] = []
            for row in found(f"worksheets/sheet{number}", "row"):
                cells = {re.match("[A-Z]+", cell.get("r"))[0]:
                         strings[int(cell[0].text)] if cell.get("t") == "s" else float(cell[0].text)
                         for cell in row}
                rows.append([cells.get(letters(c)) for c in range(len((rows or [cells])[0]))])
        return sheets

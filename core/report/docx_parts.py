"""The parts of a DOCX that are the same in every report: its styles and its plumbing."""

from __future__ import annotations

from .paper import INK

_SCHEMAS = "http://schemas.openxmlformats.org"
_TYPES = "application/vnd.openxmlformats"
XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
OFFICE = f"{_SCHEMAS}/officeDocument/2006/relationships"
NAMESPACES = (
    f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{OFFICE}" '
    f'xmlns:wp="{_SCHEMAS}/drawingml/2006/wordprocessingDrawing" '
    f'xmlns:a="{_SCHEMAS}/drawingml/2006/main" xmlns:pic="{_SCHEMAS}/drawingml/2006/picture"'
)
_KEEP, _COLOURED = "<w:keepNext/>", f'<w:b/><w:color w:val="{INK}"/>'
_GREY = '<w:color w:val="555555"/>'


def _style(
    name: str,
    points: float,
    space: tuple[int, int],
    first: str = "",
    last: str = "",
    font: str = "",
) -> str:
    """`space` is before and after, in points. The schema fixes the order of the properties."""
    identifier = name.title().replace(" ", "")
    default, parent = (
        (' w:default="1"', "") if name == "Normal" else ("", '<w:basedOn w:val="Normal"/>')
    )
    return (
        f'<w:style w:type="paragraph"{default} w:styleId="{identifier}"><w:name w:val="{name}"/>'
        f"{parent}<w:qFormat/>"
        f'<w:pPr>{first}<w:spacing w:before="{20 * space[0]}" w:after="{20 * space[1]}"/>'
        f"{last}</w:pPr>"
        f'<w:rPr>{font}<w:sz w:val="{round(2 * points)}"/></w:rPr></w:style>'
    )


_STYLES = (
    '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>'
    '<w:lang w:val="en-GB"/></w:rPr></w:rPrDefault></w:docDefaults>',
    _style("Normal", 10, (0, 6)),
    _style("Title", 22, (6, 6), font=_COLOURED),
    _style("Subtitle", 11, (0, 2), font=_GREY),
    _style("heading 1", 15, (16, 6), _KEEP, '<w:outlineLvl w:val="0"/>', _COLOURED),
    _style("heading 2", 12, (8, 4), _KEEP, '<w:outlineLvl w:val="1"/>', _COLOURED),
    _style("caption", 8.5, (4, 4), font=_GREY),
    _style("footer", 8, (0, 0), last='<w:jc w:val="right"/>', font=_GREY),
    _style("List Bullet", 10, (0, 3), '<w:numPr><w:numId w:val="1"/></w:numPr>'),
    _style("Figure", 10, (0, 0), _KEEP, '<w:jc w:val="center"/>'),
    _style("Table Text", 8.5, (1, 1)),
    _style("Table Small", 7.5, (0, 0)),
    _style("After Table", 4, (0, 0)),
    '<w:style w:type="table" w:styleId="Report"><w:name w:val="Report"/><w:tblPr><w:tblBorders>',
    *(
        f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="BBBBBB"/>'
        for side in ("top", "bottom", "insideH")
    ),
    '</w:tblBorders><w:tblCellMar><w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/>'
    '</w:tblCellMar></w:tblPr><w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr><w:tcPr>'
    '<w:shd w:val="clear" w:color="auto" w:fill="E8EEF4"/></w:tcPr></w:tblStylePr></w:style>',
)
_WORD_PARTS = {
    "document": "document.main",
    "styles": "styles",
    "numbering": "numbering",
    "footer": "footer",
    "settings": "settings",
}

FIXED_PARTS = {
    "[Content_Types].xml": (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPES}-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        '<Default Extension="png" ContentType="image/png"/>'
        f'<Override PartName="/docProps/core.xml" '
        f'ContentType="{_TYPES}-package.core-properties+xml"/>'
        + "".join(
            f'<Override PartName="/word/{name}.xml" '
            f'ContentType="{_TYPES}-officedocument.wordprocessingml.{kind}+xml"/>'
            for name, kind in _WORD_PARTS.items()
        )
        + "</Types>"
    ),
    "_rels/.rels": (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
        f'<Relationship Id="document" Type="{OFFICE}/officeDocument" Target="word/document.xml"/>'
        '<Relationship Id="properties" Target="docProps/core.xml" '
        f'Type="{_SCHEMAS}/package/2006/relationships/metadata/core-properties"/></Relationships>'
    ),
    "word/styles.xml": f"<w:styles {NAMESPACES}>{''.join(_STYLES)}</w:styles>",
    # Without this, Word opens it in compatibility mode.
    "word/settings.xml": (
        f'<w:settings {NAMESPACES}><w:compat><w:compatSetting w:name="compatibilityMode" '
        'w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>'
    ),
    "word/numbering.xml": (
        f'<w:numbering {NAMESPACES}><w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0">'
        '<w:start w:val="1"/><w:numFmt w:val="bullet"/><w:pStyle w:val="ListBullet"/>'
        '<w:lvlText w:val="•"/><w:pPr><w:ind w:left="284" w:hanging="284"/></w:pPr></w:lvl>'
        '</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>'
    ),
}

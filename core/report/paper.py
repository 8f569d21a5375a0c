"""The report's page, colour and files."""

PAPER_MM = {"A4": (210.0, 297.0), "Letter": (215.9, 279.4)}
MARGIN_MM = 20.0
LANDSCAPE_MARGIN_MM = 12.0
INK = "1f4e79"
# A report leaves this list of its maps in its folder, whose import then passes over these files.
REPORT_MARK, OWN_FILES = ".report_maps", ("report.xlsx", "stations.gpx")

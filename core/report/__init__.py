"""The report: what it says, apart from the files that it is written to."""

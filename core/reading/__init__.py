"""From field files to readings, in stages.

`text`: bytes to cells. `tables`: cells to tables, with `headings` giving each column its meaning
from `vocabulary`. `rows`: tables to readings. `files`: many files to one survey.
"""

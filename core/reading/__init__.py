"""From field files to readings, in stages.

`text`: bytes to cells. `tables`: cells to tables, with `headings` giving each column its meaning
from `vocabulary`. `rows`: tables to readings, with `labels` and `implied` supplying what the
rows leave out. `review`: the log. `files` and `merging`: many files to one survey.
"""

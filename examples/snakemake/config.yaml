samples: samples.tsv
patterns: sites.csv
flags: --ignore-case --degenerate

- id: derive-check
  name: derive check
  description: Finds wrong steps in the displayed mathematics of LaTeX and Markdown files.
  entry: derive check
  language: python
  files: (?i)\.(tex|md|markdown|rmd|qmd)$
  # One call, so that a chapter is read once, with its main file's macros. It uses all cores itself.
  require_serial: true

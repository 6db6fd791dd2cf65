"""Files to passages: displays, prose and `derive:` comments, with macros expanded and lines kept."""

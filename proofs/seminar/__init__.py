"""Nine summaries of the 20th Marburg/Köln – Wrocław seminar, in Silesian Statistical Review 8 (14), 2010."""

"""From text to its layout on the page: tokens, brackets and the grammar. Nothing here has a meaning yet."""

"""How each kind of node is compiled to a closure."""

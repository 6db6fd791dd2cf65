"""Tables of parameters, as people save them."""

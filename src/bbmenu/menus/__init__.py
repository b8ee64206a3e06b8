"""A spec, a menu and a receipt: the parts that the other packages define, put together."""

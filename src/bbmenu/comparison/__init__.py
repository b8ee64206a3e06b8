"""How a menu fares: with agents who are not as assumed, and beside other schemes."""

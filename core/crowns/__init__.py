"""Tree crowns: delineating ISOLs and merging them."""

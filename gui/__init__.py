"""The desktop: the break-point dock and the map tools. The mathematics is in core."""

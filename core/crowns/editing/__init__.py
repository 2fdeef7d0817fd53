"""The geometry of corrections: joining, splitting and outlining crowns, and measuring them anew.

Shapes are in the pixel coordinates of a `Backdrop`, or in metres where there is none.
"""

"""The parity-fibre join, for groups of odd order.

``join`` is the outline, and ``units`` its three steps as units of work. ``components`` splits F₂[G] so that
fibres are cycles, ``quotients`` prunes, and the ``pool`` holds the targets that wait for their fibre.
"""

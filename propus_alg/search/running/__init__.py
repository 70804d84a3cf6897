"""What every engine runs on.

A ``run`` keeps the clock, hands units of work to ``workers`` or a ``cluster``, sorts hits into a ``tally``
and saves a ``checkpoint``, all as the ``options`` say. ``engine`` states what an engine offers in return.
"""

"""The climb: solve the equations in a quotient group, then lift the solutions to a larger one, up to G.

``quotients`` lists the quotients and a block's images in them. ``costs`` models one stage, and ``routes``
chooses the stages. A stage (``stages``) joins a pool of images for each block (``pools``, with ``moves``).
An ``attempt`` climbs the route once, ``chance`` measures how near it came, and ``engine`` runs attempts.
"""

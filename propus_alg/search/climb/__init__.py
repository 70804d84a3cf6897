"""The climb: solve the equations in a quotient group, then lift the solutions to a larger one, up to G.

``quotients`` lists the quotients and a block's images in them. ``costs`` models one stage, and ``chains``
chooses the stages. A stage (``stages``) joins a pool of images for each block (``pools``, with ``moves``).
Without a twist, a last stage that doubles the order solves for ``signs`` instead. An ``attempt`` climbs the
chain once, and ``chance`` measures how near it came. ``plans`` holds what a case's attempts share, ``series``
numbers them, and ``engine`` runs them.

Here a *class* is an orbit of characters under ⟨H, σ, −1⟩: there is one equation for each.
"""

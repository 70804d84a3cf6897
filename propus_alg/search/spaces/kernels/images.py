"""The images of blocks under the automorphisms, translations and negation."""

from ..tables import Array
from .basics import kernel


@kernel
def least_images(blocks: Array, symmetries: Array, moved_masks: Array, moved: Array, least: Array) -> None:
    """For each row of orbit indicators and each symmetry, the least mask that a move makes of the image.

    ``moved_masks[i]`` holds the masks of orbit i under the moves. ``moved`` receives those of each block.
    """
    for b in range(len(blocks)):
        masks = moved[b]
        for u in range(len(symmetries) - 1, -1, -1):  # the identity comes last, and its masks stay
            for move in range(len(masks)):
                masks[move] = 0
            for orbit in range(blocks.shape[1]):
                if blocks[b, orbit]:
                    images = moved_masks[symmetries[u, orbit]]
                    for move in range(len(masks)):
                        masks[move] += images[move]
            smallest = masks[0]
            for mask in masks:
                smallest = min(smallest, mask)
            least[b, u] = smallest

import numpy as np

from tests.kit.screen_image import screen_image


def test_the_picture_is_the_right_way_up():
    dots = np.array(screen_image(("", "L"), scale=2))[::2, ::2]
    assert dots.shape == (64, 128) and dots[:8].all()
    assert dots[9:16, 1].all() and dots[15, 1:6].all() and dots[8:].sum() == 11

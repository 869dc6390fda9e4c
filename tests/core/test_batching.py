import pytest

from clearday.core.batching import in_batches


@pytest.mark.parametrize(
    ("sizes", "batches"),
    [
        ([], []),
        ([4, 6, 1], [[4, 6], [1]]),
        ([11, 1, 11], [[11], [1], [11]]),
        ([0, 0, 0, 0], [[0, 0, 0], [0]]),
    ],
)
def test_a_batch_ends_before_it_would_pass_either_limit(sizes, batches):
    assert list(in_batches(sizes, int, 10, 3)) == batches

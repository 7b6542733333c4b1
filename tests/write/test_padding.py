from hypothesis import given
from hypothesis import strategies as st

from gbp2w.write.rows import WIDEST, padded

TEXTS = st.text("ab \x7f", max_size=9) | st.sampled_from(["x" * WIDEST, "x" * (WIDEST + 1)])


@given(st.lists(TEXTS | st.sampled_from(["é", "a\0", 7]), min_size=1, max_size=5))
def test_texts_are_padded_exactly_or_not_at_all(texts):
    table = padded(texts)
    if any(text in ("é", "a\0", 7) or len(text) > WIDEST for text in texts):
        assert table is None
    else:
        width = max(1, *map(len, texts))
        assert table.tobytes() == "".join(text.ljust(width, "\0") for text in texts).encode()
        assert table.tolist() == [text.encode() for text in texts]

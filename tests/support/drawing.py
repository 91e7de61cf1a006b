"""Random settings for property tests."""

from hypothesis import strategies as st


def anywhere(params, *names):
    """A strategy for each name, over its slider's whole range."""
    return {name: st.floats(*params.fields()[name].span, allow_subnormal=False) for name in names}

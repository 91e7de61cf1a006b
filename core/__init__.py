"""The science: model families and the numerics that they share. No Dash, Plotly or diskcache."""

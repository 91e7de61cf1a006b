"""The continuous-age page's views."""

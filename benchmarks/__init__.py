"""Run each with `python -m benchmarks.NAME`. docs/development/benchmarks.md has the figures."""

"""From the files that people have to a `Series` or an `AtAge`. `read.read` is the way in."""

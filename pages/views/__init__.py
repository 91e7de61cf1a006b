"""Views, and parts of views, that several families share."""

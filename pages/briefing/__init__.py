"""A page's answer as a document to hand on."""
